/* What the fields of a request come to. */
#include <string.h>

#include "api/css_color.h"
#include "scene/base/buffer.h"
#include "scene/base/memory.h"
#include "tests/api/requests.h"

static uint32_t rgba_of(Color color) {
    return (uint32_t)color.r << 24 | color.g << 16 | color.b << 8 | color.a;
}

START_TEST(a_whole_view_is_read) {
    const View *view =
        &render_of("{'width': 800, 'height': 600, 'scale': 2, 'quality': 'high', 'background': '#102030',"
                   " 'camera': {'position': [8, 6, 8], 'target': [0, 1, 0], 'up': '-z', 'fov': 50},"
                   " 'highlight': [12, '40-80', {'name': 'P-101*'}, {'only': 7}, {'pixel': [640, 360]}],"
                   " 'highlightStyle': {'color': '#ff7a00', 'outline': false}, 'context': 'ghost',"
                   " 'styles': [{'select': ['100-200'], 'color': 'red', 'opacity': 0.5}], 'culling': false,"
                   " 'clip': [{'point': [0, 3, 0], 'normal': [0, 2, 0]}], 'caps': false, 'detail': 'full'}")
             ->view;
    ck_assert(view->width == 800 && view->height == 600 && view->scale == 2 && view->quality == QUALITY_HIGH);
    ck_assert(view->reference && view->no_caps && view->full_detail && !view->small);
    ck_assert_uint_eq(rgba_of(*view->background), 0x102030ff);
    ASSERT_NEAR(*view->camera.position, 8, 6, 8);
    ASSERT_NEAR(*view->camera.target, 0, 1, 0);
    ASSERT_NEAR(*view->camera.up, 0, 0, -1);
    ASSERT_NEAR(view->clip[0].normal, 0, 1, 0);
    ck_assert(view->camera.fov == 50 && view->clip_count == 1 && view->clip[0].offset == 3);

    const ViewLayer *layer = &view->layers[0];
    const Selection *highlight = &layer->highlight;
    ck_assert(highlight->range_count == 2 && highlight->selector_count == 3);
    ck_assert(highlight->ranges[0].last == 12 && highlight->ranges[1].first == 40 &&
              highlight->ranges[1].last == 80);
    ck_assert_str_eq(highlight->selectors[0].text, "P-101*");
    ck_assert(highlight->selectors[1].kind == SELECT_ONLY && highlight->selectors[1].range.first == 7);
    ck_assert(highlight->selectors[2].kind == SELECT_PIXEL && highlight->selectors[2].pixel[1] == 360);
    ck_assert(layer->highlight_style.named == (STYLE_COLOR | STYLE_OUTLINE) &&
              layer->highlight_style.outline.a == 0);
    ck_assert(layer->context == CONTEXT_GHOST && layer->style_count == 1);
    ck_assert(layer->styles[0].style.named == (STYLE_COLOR | STYLE_OPACITY) &&
              layer->styles[0].style.opacity == 0.5);
    ck_assert_str_eq(layer->styles[0].select.field, "styles[0].select");
}
END_TEST

START_TEST(colors_are_read_as_css_has_them) {
    const struct {
        const char *text;
        uint32_t rgba;
    } colors[] = {
        {"#f80", 0xff8800ff},          {"#f804", 0xff880044},           {"#1A2b3C", 0x1a2b3cff},
        {"#1a2b3c4d", 0x1a2b3c4d},     {"1a2b3c", 0x1a2b3cff},          {"aliceblue", 0xf0f8ffff},
        {"RebeccaPurple", 0x663399ff}, {"yellowgreen", 0x9acd32ff},     {"transparent", 0},
        {"rgb(1, 2, 3)", 0x010203ff},  {"rgba(1,2,3,0.2)", 0x01020333}, {"rgb(100% 0 0 / 20%)", 0xff000033}};
    Color color;
    for (size_t i = 0; i < COUNT_OF(colors); i++) {
        ck_assert_msg(css_color_parse(colors[i].text, &color), "%s", colors[i].text);
        ck_assert_uint_eq(rgba_of(color), colors[i].rgba);
    }
    const char *const others[] = {"",     "#",        "#12",          "#12345",    "bad",         "#ggg",
                                  "red ", "rgb(1,2)", "rgb(1,2,300)", "rgb(1,2,3", "rgb(nan,0,0)"};
    for (size_t i = 0; i < COUNT_OF(others); i++)
        ck_assert_msg(!css_color_parse(others[i], &color), "%s", others[i]);
}
END_TEST

START_TEST(a_colors_alpha_is_the_opacity) {
    const StyleSet *sets =
        render_of("{'styles': [{'color': '#ff000033'}, {'color': '#ff000033', 'opacity': 1}]}")
            ->layers->styles;
    ck_assert_double_eq_tol(sets[0].style.opacity, 0.2, 1e-9);
    ck_assert_double_eq(sets[1].style.opacity, 1);
}
END_TEST

static Motion motion_of(const char *transform) {
    Arena arena = {0};
    Motion motion = render_of(arena_printf(&arena, "{'styles': {'transform': %s}}", transform))
                        ->layers->styles->style.transform;
    arena_free(&arena);
    return motion;
}

START_TEST(transforms_move_points_as_stated) {
    const struct {
        const char *transform;
        Vec3 moved; /* from (1, 2, 3) */
        bool about_center;
    } cases[] = {
        {"{'translate': [10, 0, 0]}", vec3(11, 2, 3), false},
        {"{'rotate': [0, 0, 90]}", vec3(-2, 1, 3), true},
        {"{'rotate': [90, 90, 0]}", vec3(2, -3, -1), true},
        {"{'rotate': {'axis': [0, 0, 5], 'angle': 90}}", vec3(-2, 1, 3), true},
        {"{'rotate': [0, 0, 0.7071, 0.7071]}", vec3(-2, 1, 3), true},
        {"{'scale': 2}", vec3(2, 4, 6), true},
        {"{'scale': [2, 1, -1], 'rotate': [0, 0, 90], 'translate': [1, 1, 1]}", vec3(-1, 3, -2), true},
        {"{'rotate': [0, 0, 90], 'pivot': [1, 0, 0]}", vec3(-1, 0, 3), false},
        {"{'matrix': [0,1,0,0, -1,0,0,0, 0,0,1,0, 5,6,7,1]}", vec3(3, 7, 10), false},
        {"[1,0,0,0, 0,1,0,0, 0,0,1,0, 5,6,7,1]", vec3(6, 8, 10), false},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Motion motion = motion_of(cases[i].transform);
        Vec3 moved = affine_point(&motion.map, vec3(1, 2, 3));
        ASSERT_NEAR(moved, cases[i].moved.x, cases[i].moved.y, cases[i].moved.z);
        ck_assert_msg(motion.about_center == cases[i].about_center, "%s", cases[i].transform);
    }
    ck_assert(!render_of("{'layers': [{'scene': 'b', 'transform': {'scale': 2}}]}")
                   ->layers[1]
                   .transform->about_center);
}
END_TEST

START_TEST(a_sheets_cameras_vary_the_requests) {
    const View *view = &render_of("{'camera': {'fit': 'highlight', 'zoom': 2}, 'views': ['top', {'fit': "
                                  "'scene'}, {'position': [1, 2, 3]}]}")
                            ->view;
    ck_assert(view->sheet_count == 3 && view_sheet_columns(view) == 3);
    ck_assert(view->sheet[0].direction == DIRECTION_TOP && view->sheet[0].fit == FIT_HIGHLIGHT &&
              view->sheet[0].zoom == 2);
    ck_assert(view->sheet[1].fit == FIT_SCENE && view->sheet[2].position);
    ck_assert_str_eq(view->sheet[1].field, "views[1]");

    view = &render_of("{'camera': {'position': [1, 2, 3], 'target': [1, 2, 2]}, 'views': 'standard'}")->view;
    ck_assert(view->sheet_count == 4 && view_sheet_columns(view) == 2);
    ck_assert(view->sheet[0].direction == DIRECTION_FRONT && view->sheet[3].direction == DIRECTION_ISO);
    ck_assert(!view->sheet[0].position && !view->sheet[0].target);

    view = &render_of("{'camera': {'azimuth': 10, 'elevation': 5}, 'views': {'turntable': 6}, 'columns': 6}")
                ->view;
    for (size_t i = 0; i < 6; i++)
        ck_assert(*view->sheet[i].azimuth == 10 + 60.0 * (double)i && *view->sheet[i].elevation == 5);

    view = &render_of("{'camera': {'position': [1, 2, 3], 'target': [0, 0, 1]}, 'views': 'stereo'}")->view;
    ck_assert(view->sheet_count == 2 && view->sheet[0].eye_shift < 0);
    ck_assert(view->sheet[1].eye_shift == -view->sheet[0].eye_shift);
    ASSERT_NEAR(*view->sheet[1].position, 1, 2, 3);
    ASSERT_NEAR(*view->sheet[1].target, 0, 0, 1);
}
END_TEST

START_TEST(lights_get_their_defaults) {
    const View *view =
        &render_of("{'lights': [{'direction': [0, -2, 0], 'color': '#808080'}, {'position': [1, 2, 3], "
                   "'castShadow': false},"
                   " {'position': [0, 5, 0], 'target': [5, 5, 0], 'angle': 30, 'intensity': 3}]}")
             ->view;
    const Light *lights = view->lights;
    ck_assert(lights[0].type == LIGHT_DIRECTIONAL && lights[0].casts_shadow && lights[0].intensity == 1);
    ASSERT_NEAR(lights[0].direction, 0, -1, 0);
    ck_assert_float_eq_tol(lights[0].color[1], 0.2159F, 1e-4F);
    ck_assert(lights[1].type == LIGHT_POINT && !lights[1].casts_shadow);
    ck_assert(lights[2].type == LIGHT_SPOT && lights[2].inner_angle < lights[2].outer_angle);
    ASSERT_NEAR(lights[2].direction, 1, 0, 0);
    ck_assert_float_eq_tol(lights[2].outer_angle, M_PI / 6, 1e-6F);
    ck_assert_int_eq(render_of("{'lights': 'file'}")->view.lighting, LIGHTING_FILE);
}
END_TEST

START_TEST(an_effect_that_is_disabled_ends_switched_off) {
    const View *view =
        &render_of("{'effects': {'ao': {'enabled': false, 'radius': 2}, 'edges': true}}")->view;
    ck_assert_uint_eq(view->effect_count, 3);
    ck_assert_str_eq(view->effects[0].parameter, "radius");
    ck_assert(view->effects[0].value == 2 && !view->effects[1].parameter && view->effects[1].value == 0);
    ck_assert_str_eq(view->effects[2].effect, "edges");
}
END_TEST

START_TEST(picks_are_read) {
    PickQuery pick = pick_of("{'pixel': [3, 4], 'radius': 5, 'depth': 6}")->pick;
    ck_assert(pick.kind == PICK_PIXEL && pick.x == 3 && pick.y == 4 && pick.radius == 5 && pick.depth == 6);
    pick = pick_of("{'rect': [-10, 700, 30, 50]}")->pick;
    ck_assert(pick.kind == PICK_RECT && pick.x == 0 && pick.y == 700 && pick.width == 20 &&
              pick.height == 20);
    pick = pick_of("{'ray': {'origin': [1, 2, 3], 'direction': [0, 0, -9]}}")->pick;
    ck_assert(pick.kind == PICK_RAY);
    ASSERT_NEAR(pick.origin, 1, 2, 3);
    ASSERT_NEAR(pick.direction, 0, 0, -1);
}
END_TEST

START_TEST(bodies_are_read_as_people_save_them) {
#define BODY(text)                                                                                           \
    { text, sizeof(text) - 1 }
    const struct {
        const char *bytes;
        size_t size;
    } bodies[] = {BODY("\xef\xbb\xbf{\"revision\":\r\n\"\xc3\xbc\"}\r\n"), BODY("{\"revision\":\"\xfc\"}"),
                  BODY("{\"revision\":\"\\u00fc\"}"),
                  BODY("\xff\xfe{\0\"\0r\0e\0v\0i\0s\0i\0o\0n\0\"\0:\0\"\0\xfc\0\"\0}\0"),
                  BODY("\xfe\xff\0{\0\"\0r\0e\0v\0i\0s\0i\0o\0n\0\"\0:\0\"\0\xfc\0\"\0}")};
    for (size_t i = 0; i < COUNT_OF(bodies); i++) {
        Request request;
        Error error = {0};
        ASSERT_OK(request_parse(&(RequestDesc){.body = bodies[i].bytes, .body_size = bodies[i].size},
                                &request, &error),
                  error);
        ck_assert_str_eq(request.revision, "\xc3\xbc");
        request_free(&request);
    }
}
END_TEST

START_TEST(a_million_indices_in_a_thousand_sets_all_arrive) {
    Buffer body = {0};
    buffer_append_text(&body, "{'styles': [");
    for (unsigned set = 0; set < 1000; set++) {
        buffer_printf(&body, "%s{'color': '#%06x', 'select': [", set ? "," : "", set);
        for (unsigned i = 0; i < 1000; i++)
            buffer_printf(&body, i % 2 ? ",\n %u " : i ? ",%u" : " %u", i * 1000 + set);
        buffer_append_text(&body, "]}");
    }
    buffer_append_text(&body, "]}");
    const ViewLayer *layer = render_of(body.bytes)->layers;
    buffer_free(&body);
    size_t right = 0;
    for (size_t set = 0; set < layer->style_count; set++) {
        const Selection *select = &layer->styles[set].select;
        for (size_t i = 0; i < select->range_count; i++)
            right += select->ranges[i].first == i * 1000 + set && select->ranges[i].last == i * 1000 + set;
    }
    ck_assert_uint_eq(right, 1000000);
}
END_TEST

Suite *test_suite(void) {
    return SUITE_OF("values", a_whole_view_is_read, colors_are_read_as_css_has_them,
                    a_colors_alpha_is_the_opacity, transforms_move_points_as_stated,
                    a_sheets_cameras_vary_the_requests, lights_get_their_defaults,
                    an_effect_that_is_disabled_ends_switched_off, picks_are_read,
                    bodies_are_read_as_people_save_them, a_million_indices_in_a_thousand_sets_all_arrive);
}
