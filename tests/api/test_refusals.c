/* Each bad request gets its code, names its field, and says what would do. */
#include <string.h>

#include "scene/base/buffer.h"
#include "scene/base/memory.h"
#include "tests/api/requests.h"

#define LONG_LIST "[1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17]"

typedef struct Refusal {
    const char *text, *field, *words;
} Refusal;

static void assert_refused(RequestKind kind, RequestLimits limits, ErrorCode code, const Refusal *refusals,
                           size_t count) {
    for (const Refusal *refusal = refusals; refusal < refusals + count; refusal++) {
        Request request;
        Error error = {0};
        ck_assert_msg(!request_try(kind, refusal->text, limits, &request, &error), "%s passed",
                      refusal->text);
        ck_assert_msg(error.code == code && strcmp(error.field, refusal->field) == 0 &&
                          strstr(error.detail, requoted(refusal->words)),
                      "%s: code %d, field %s: %s", refusal->text, error.code, error.field, error.detail);
    }
}

#define ASSERT_REFUSED(kind, code, refusals)                                                                 \
    assert_refused(kind, (RequestLimits){0}, code, refusals, COUNT_OF(refusals))

START_TEST(bad_json_gets_its_place_and_a_remedy) {
    static const Refusal refusals[] = {
        {"{'width': 1,\n 'height': x}", "", "line 2, column 12"},
        {"{'width': 1", "", "ends too early"},
        {"{'width': 1,}", "", "remove the comma"},
        {"{'highlight': [1, ]}", "", "remove the comma"},
        {"{} x", "", "follows the end"},
        {"{}{}", "", "column 3"},
        {"{'scale': NaN}", "", "finite"},
        {"{'scale': -Infinity}", "", "finite"},
        {"{'caps': False}", "", "lower case"},
        {"{'revision': 'C:\\models'}", "", "backslash"},
        {"{ // note\n}", "", "comments"},
        {"width=800&height=600", "", "JSON object"},
        {"{'revision': 'a\\u0000b'}", "", "NUL"},
        {"{'highlight': " LONG_LIST " 'width': 1}", "", "column 59"},
        {"{" LONG_LIST ": 1}", "", "line 1"},
        {"[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[", "", "--max-json-depth"},
        {"?q={'width'}", "q", "q is not valid JSON"},
        {"?styles=[{", "styles", "styles is not valid JSON"},
    };
    ASSERT_REFUSED(REQUEST_RENDER, ERROR_INVALID_JSON, refusals);
}
END_TEST

START_TEST(a_nul_never_cuts_a_request_short) {
    Request request;
    Error error = {0};
    ck_assert(!request_parse(&(RequestDesc){.body = "{  }\0{", .body_size = 6}, &request, &error));
    ck_assert_int_eq(error.code, ERROR_INVALID_JSON);
    Parameter parameter = {"highlightName", "a", .has_nul = true};
    ck_assert(
        !request_parse(&(RequestDesc){.parameters = &parameter, .parameter_count = 1}, &request, &error));
    ck_assert_str_eq(error.field, "highlightName");
}
END_TEST

START_TEST(floods_are_refused_before_they_are_read) {
    Buffer keys = {0}, values = {0};
    for (int i = 0; i < 300; i++) {
        buffer_printf(&keys, "%s'k%d': 1", i ? ", " : "{'bcf': {", i);
        buffer_printf(&values, "%s0.5", i ? ", " : "{'highlight': [");
    }
    buffer_append_text(&keys, "}}");
    RequestLimits limits = {.selections = 100, .searches = 1};
    assert_refused(REQUEST_RENDER, (RequestLimits){0}, ERROR_INVALID_JSON,
                   &(Refusal){keys.bytes, "", "256 keys"}, 1);
    assert_refused(REQUEST_RENDER, limits, ERROR_LIMIT_EXCEEDED,
                   &(Refusal){values.bytes, "", "--max-selections"}, 1);
    buffer_free(&keys);
    buffer_free(&values);
}
END_TEST

START_TEST(an_unknown_field_gets_the_nearest) {
    static const Refusal refusals[] = {
        {"{'hilight': 1}", "hilight", "mean 'highlight'"},
        {"{'highlights': 1}", "highlights", "mean 'highlight'"},
        {"{'Width': 1}", "Width", "mean 'width'"},
        {"{'highlight_style': {}}", "highlight_style", "mean 'highlightStyle'"},
        {"{'backgroundColor': 'red'}", "backgroundColor", "mean 'background'"},
        {"{'fov': 1}", "fov", "mean 'camera.fov'"},
        {"{'view': 'top'}", "view", "mean 'camera.view'"},
        {"{'highlightColor': 'red'}", "highlightColor", "mean 'highlightStyle.color'"},
        {"{'highlightName': 'a'}", "highlightName", "mean 'highlight.name'"},
        {"{'pixel': [1, 2]}", "pixel", "mean 'highlight.pixel'"},
        {"{'xyzzy': null}", "xyzzy", "those known here are: "},
        {"{'camera': {'positon': [1, 2, 3]}}", "camera.positon", "mean 'position'"},
        {"{'styles': [{}, {}, {'colour': 'red'}]}", "styles[2].colour", "mean 'color'"},
        {"{'layers': [{'scene': 'a', 'highlight': [1, {'nmae': 'a'}]}]}", "layers[0].highlight[1].nmae",
         "'name'"},
        {"{'bcf': {'perspectiveCamera': {}}}", "bcf.perspectiveCamera", "'perspective_camera'"},
        {"?hilight=1", "hilight", "mean 'highlight'"},
        {"?highlightcolour=red", "highlightcolour", "mean 'highlightColor'"},
        {"?camera.fvo=3", "camera.fvo", "mean 'fov'"},
        {"?pixel=1,2", "pixel", "mean 'highlightPixel'"},
        {"?q={'widht': 1}", "widht", "mean 'width'"},
    };
    ASSERT_REFUSED(REQUEST_RENDER, ERROR_UNKNOWN_FIELD, refusals);
}
END_TEST

START_TEST(a_bad_value_is_named) {
    static const Refusal refusals[] = {
        {"[1]", "", "JSON object"},
        {"?q=5", "q", "JSON object"},
        {"{'width': 0}", "width", "from 1 to 8192"},
        {"{'width': 1.5}", "width", "whole number"},
        {"{'width': '800'}", "width", "not '800'"},
        {"{'width': 1, 'width': 2}", "width", "twice"},
        {"?q={'width': 1, 'width': 2}", "width", "twice"},
        {"{'scale': 1e999}", "scale", "from 0.1 to 8"},
        {"?scale=nan", "scale", "not 'nan'"},
        {"?width=0x10", "width", "not '0x10'"},
        {"?width=12px", "width", "not '12px'"},
        {"?fov=180", "fov", "fov must be"},
        {"?caps=maybe", "caps", "true or false"},
        {"{'quality': 'best'}", "quality", "low, medium, high, ultra"},
        {"{'background': 'whit'}", "background", "mean 'white'"},
        {"?highlightColor=12", "highlightColor", "CSS colour"},
        {"{'styles': [{}, {}, {'color': 5}]}", "styles[2].color", "CSS colour"},
        {"{'styles': [null]}", "styles[0]", "not null"},
        {"{'highlightStyle': {'opacity': 1.5}}", "highlightStyle.opacity", "from 0 to 1"},
        {"{'highlight': [1, -1]}", "highlight[1]", "tree index"},
        {"{'highlight': 1.5}", "highlight", "tree index"},
        {"{'highlight': '80-40'}", "highlight", "write '40-80'"},
        {"?highlight=1,,2", "highlight", "tree index"},
        {"?highlight=1 2", "highlight", "tree index"},
        {"?highlight=5-", "highlight", "tree index"},
        {"?highlight=P-101", "highlight", "'name'"},
        {"{'highlight': [[40, 80]]}", "highlight[0]", "40-80"},
        {"{'highlight': [" LONG_LIST "]}", "highlight[0]", "40-80"},
        {"{'revision': " LONG_LIST "}", "revision", "list"},
        {"{'highlight': {}}", "highlight", "selects nothing"},
        {"{'highlight': {'value': 1}}", "highlight", "property"},
        {"{'highlight': {'box': {'min': [1, 0, 0], 'max': [0, 1, 1]}}}", "highlight.box", "above its max"},
        {"{'camera': {'position': [1, 2]}}", "camera.position", "a list of 2"},
        {"{'camera': {'position': [1, 2, '3']}}", "camera.position", "camera.position[2]"},
        {"{'camera': {'up': [0, 0, 0]}}", "camera.up", "zero"},
        {"{'camera': {'position': [1, 2, 3], 'view': 'top'}}", "camera.view", "with position"},
        {"?position=1,2,3&view=top", "view", "with position"},
        {"?fit=everything", "fit", "'scene', 'highlight'"},
        {"{'clip': [{'point': [0, 0, 0]}]}", "clip[0].normal", "missing"},
        {"?clip=0,0,0,0,0,0", "clip.normal", "zero"},
        {"?clip=1,2,3", "clip", "six numbers"},
        {"?clipBox=0,0,0,1,1,1&clip={'min': [0, 0, 0], 'max': [1, 1, 1]}", "clip", "second clip box"},
        {"?transform.scale=0", "transform.scale", "in size"},
        {"?transform.rotate=0,1,0,90", "transform.rotate", "'axis'"},
        {"?transform=1,0,0,5,0,1,0,6,0,0,1,7,0,0,0,1", "transform", "column by column"},
        {"?transform=0,0,0,0,0,1,0,0,0,0,1,0,0,0,0,1", "transform", "inverted"},
        {"?styles.1.color=red", "styles.1.color", "in turn"},
        {"{'views': []}", "views", "empty"},
        {"{'views': ['top', 'tpo']}", "views[1]", "standard, turntable, stereo, iso"},
        {"{'layers': [{}]}", "layers[0].scene", "missing"},
        {"?layers=a,b,c,d,e,f,g,h", "layers", "limit is 7"},
        {"{'lights': [{'type': 'spot', 'position': [0, 0, 0]}]}", "lights[0].direction", "missing"},
        {"{'lights': [{'type': 'point'}]}", "lights[0].position", "missing"},
        {"{'effects': {'ao': 2}}", "effects.ao", "parameters"},
        {"{'effects': {'ao': {'radius': 'void main'}}}", "effects.ao.radius", "number"},
        {"?output=ids&format=jpeg", "format", "png or raw"},
        {"?format=raw", "format", "ids and depth"},
        {"{'bcf': {'components': {'coloring': [{'color': 'red'}]}}}", "bcf.components.coloring[0].color",
         "AARRGGBB"},
    };
    ASSERT_REFUSED(REQUEST_RENDER, ERROR_INVALID_VALUE, refusals);
}
END_TEST

START_TEST(a_pick_needs_one_place_in_the_picture) {
    static const Refusal refusals[] = {
        {"{}", "pixel", "rect and ray"},
        {"{'pixel': [1, 2], 'rect': [0, 0, 1, 1]}", "rect", "with pixel"},
        {"?pixel=1280,0", "pixel", "1280 by 720"},
        {"?pixel=-1,0", "pixel", "from 0"},
        {"?pixel=1.5,0", "pixel", "whole"},
        {"?pixel=5", "pixel", "[x, y]"},
        {"?rect=0,0,0,5", "rect", "at least 1"},
        {"?rect=2000,0,5,5", "rect", "outside"},
        {"?rect=0,0,5,5&depth=2", "depth", "pixel or ray"},
        {"?ray=0,0,0,1,0,0&radius=2", "radius", "pixel"},
        {"?ray=0,0,0,0,0,0", "ray.direction", "zero"},
        {"?pixel=1,1&views=standard", "views", "camera"},
    };
    ASSERT_REFUSED(REQUEST_PICK, ERROR_INVALID_VALUE, refusals);
}
END_TEST

START_TEST(each_limit_names_its_flag) {
    static const Refusal refusals[] = {
        {"?width=101&height=100", "width", "--max-pixels"},
        {"?width=100&height=100&scale=2", "scale", "--max-pixels"},
        {"?width=100&height=100&views=stereo", "views", "--max-pixels"},
        {"?width=8000&height=1&scale=1.1", "scale", "8192 a side"},
        {"?views=standard", "views", "--max-views"},
        {"{'highlight': '1,2', 'styles': [{'select': '3,4'}]}", "styles[0].select", "--max-selections"},
        {"{'highlight': " LONG_LIST "}", "highlight", "--max-selections"},
        {"{'highlight': {'name': ['a', 'b']}}", "highlight.name[1]", "--max-searches"},
    };
    RequestLimits limits = {.pixels = 10000, .views = 3, .selections = 3, .searches = 1};
    assert_refused(REQUEST_RENDER, limits, ERROR_LIMIT_EXCEEDED, refusals, COUNT_OF(refusals));
    Request request;
    Error error = {0};
    ASSERT_OK(request_try(REQUEST_RENDER, "?width=100&height=100&highlight=1,2,3&highlightName=a", limits,
                          &request, &error),
              error);
    request_free(&request);
}
END_TEST

START_TEST(a_huge_index_does_not_wrap_round) {
    static const Refusal refusals[] = {
        {"{'highlight': [4294967297]}", "highlight[0]", "no scene has"},
        {"?highlight=1-18446744073709551617", "highlight", "no scene has"},
    };
    ASSERT_REFUSED(REQUEST_RENDER, ERROR_UNKNOWN_INDEX, refusals);
}
END_TEST

Suite *test_suite(void) {
    return SUITE_OF("refusals", bad_json_gets_its_place_and_a_remedy, a_nul_never_cuts_a_request_short,
                    floods_are_refused_before_they_are_read, an_unknown_field_gets_the_nearest,
                    a_bad_value_is_named, a_pick_needs_one_place_in_the_picture, each_limit_names_its_flag,
                    a_huge_index_does_not_wrap_round);
}
