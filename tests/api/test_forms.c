/* The JSON and flat forms agree, and the hash tells apart exactly the requests that differ. */
#include <string.h>

#include "api/flat.h"
#include "scene/base/buffer.h"
#include "scene/base/memory.h"
#include "scene/base/random.h"
#include "tests/api/requests.h"

typedef struct Spellings {
    const char *query, *members;
} Spellings;

#define BCF_CAMERA                                                                                           \
    "'camera_view_point': {'x': 1, 'y': 2, 'z': 3}, 'camera_direction': {'x': 1, 'y': 0, 'z': 0}"

/* No two rows mean the same. Rows that share a top-level field are alternatives. */
static const Spellings rows[] = {
    {"width=640", "'width': 640"},
    {"height=480", "'height': 480"},
    {"scale=1.5", "'scale': 1.5"},
    {"quality=LOW", "'quality': 'low'"},
    {"background=1e2430", "'background': '#1e2430'"},
    {"background=000", "'background': 'black'"},
    {"background=transparent", "'background': '#0000'"},
    {"output=normals", "'output': 'normals'"},
    {"format=jpg", "'format': 'jpeg'"},
    {"compression=small", "'compression': 'small'"},
    {"jpegQuality=70", "'lossyQuality': 70"},
    {"highlight=12, 40-80", "'highlight': [12, '40-80']"},
    {"highlight=12&highlight=[13, 14]", "'highlight': '12,13,14'"},
    {"highlight=1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17",
     "'highlight': [1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17]"},
    {"highlightName=[A]*&highlight=5&highlightName=12", "'highlight': [5, {'name': ['[A]*', 12]}]"},
    {"highlightName=a,b", "'highlight': {'name': 'a,b'}"},
    {"highlightOnly=7", "'highlight': {'only': 7}"},
    {"highlightOnly=8", "'highlight': {'only': [8]}"},
    {"highlightPixel=6,3", "'highlight': [{'pixel': [6, 3]}]"},
    {"highlightPixel=6,4", "'highlight': [{'pixel': [6, 4]}]"},
    {"highlightProperty=size=2.5", "'highlight': {'property': {'size': 2.5}}"},
    {"highlightProperty=size=3", "'highlight': {'property': 'size', 'value': 3}"},
    {"highlightProperty=on=true", "'highlight': {'property': {'key': 'on', 'value': true}}"},
    {"highlightProperty=size", "'highlight': {'property': 'size'}"},
    {"highlightBox=0,0,0,1,2,3", "'highlight': {'bounds': {'min': [0, 0, 0], 'max': [1, 2, 3]}}"},
    {"highlight.0.box=0,0,0,1,2,3&highlight.0.inside",
     "'highlight': {'box': [[0, 0, 0], [1, 2, 3]], 'inside': true}"},
    {"highlight=1-9&highlightExcept=4", "'highlight': ['1-9', {'except': 4}]"},
    {"highlight=1-9&highlightExcept=5", "'highlight': ['1-9', {'except': 5}]"},
    {"highlightColor=f00", "'highlightStyle': {'color': 'red'}"},
    {"highlightColor=00f", "'highlightStyle': {'color': 'blue'}"},
    {"tint=0.5", "'highlightStyle': {'tint': 0.5}"},
    {"tint=0", "'highlightStyle': {'tint': 0}"},
    {"highlightOpacity=0.5", "'highlightStyle': {'opacity': 0.5}"},
    {"highlightOpacity=0", "'highlightStyle': {'opacity': 0}"},
    {"inFront=0", "'highlightStyle': {'inFront': false}"},
    {"inFront=1", "'highlightStyle': {'inFront': true}"},
    {"outline=false", "'highlightStyle': {'outline': false}"},
    {"outline=000", "'highlightStyle': {'outline': 'black'}"},
    {"outlineWidth=3", "'highlightStyle': {'outlineWidth': 3}"},
    {"outlineWidth=4", "'highlightStyle': {'outlineWidth': 4}"},
    {"context=hide", "'context': 'hide'"},
    {"styles.visible=no", "'styles': [{'select': 0, 'visible': false}]"},
    {"styles.visible", "'styles': [{'visible': true}]"},
    {"styles.ghosted=off", "'styles': {'ghosted': false}"},
    {"styles.ghosted=on", "'styles': {'ghosted': true}"},
    {"styles.pickable=false", "'styles': {'pickable': false}"},
    {"styles.pickable=true", "'styles': {'pickable': true}"},
    {"styles.castShadow=false", "'styles': {'castShadow': false}"},
    {"styles.castShadow=true", "'styles': {'castShadow': true}"},
    {"styles.transform.scale=2", "'styles': {'transform': {'scale': [2, 2, 2]}}"},
    {"styles.transform.scale=2&styles.transform.pivot=0,0,0",
     "'styles': {'transform': [2,0,0,0, 0,2,0,0, 0,0,2,0, 0,0,0,1]}"},
    {"styles[0].select=3&styles[0].color=red&styles.1.select=4",
     "'styles': [{'select': 3, 'color': 'red'}, {'select': 4}]"},
    {"styles={'select': 3}&styles={'select': 4}", "'styles': [{'select': 3}, {'select': 4}]"},
    {"explode=0.5", "'explode': {'factor': 0.5}"},
    {"explode=0.5&explode.depth=2", "'explode': {'factor': 0.5, 'depth': 2}"},
    {"explode.select=3&explode=0.5", "'explode': {'factor': 0.5, 'select': 3}"},
    {"transform.translate=1,2,3", "'transform': {'translate': {'x': 1, 'y': 2, 'z': 3}}"},
    {"fit=highlight", "'camera': {'fit': 'highlight'}"},
    {"fit=12,14", "'camera': {'fit': [12, 14]}"},
    {"fitName=P*", "'camera': {'fit': {'name': 'P*'}}"},
    {"view=top", "'camera': 'top'"},
    {"azimuth=0", "'camera': {'azimuth': 0}"},
    {"elevation=0", "'camera': {'elevation': 0}"},
    {"padding=0", "'camera': {'padding': 0}"},
    {"zoom=2", "'camera': {'zoom': 2}"},
    {"position=1, -2, 3e2", "'camera': {'position': [1, -2, 300]}"},
    {"target=[1,-2,300]", "'camera': {'target': [1, -2, 300]}"},
    {"up=z", "'camera': {'up': [0, 0, 1]}"},
    {"fov=30", "'camera': {'fov': 30}"},
    {"projection=ortho", "'camera': {'projection': 'orthographic'}"},
    {"viewHeight=30", "'camera': {'viewHeight': 30}"},
    {"cameraName=0", "'camera': {'name': 0}"},
    {"camera.eyeShift=0.1", "'camera': {'eyeShift': 0.1}"},
    {"camera={'minAspect': 2}", "'camera': {'minAspect': 2}"},
    {"views=standard", "'views': ['front', 'top', {'view': 'side'}, 'iso']"},
    {"views=front,top&views=right,iso&columns=4", "'views': 'standard', 'columns': 4"},
    {"views.turntable=2", "'views': [{'turntable': 2}]"},
    {"views=stereo", "'views': {'stereo': true}"},
    {"clip=0,3,0,0,1,0", "'clip': {'point': [0, 3, 0], 'normal': 'y'}"},
    {"clip=0,3,0,0,1,0&clip=1,0,0,1,0,0",
     "'clip': [[0, 3, 0, 0, 1, 0], {'point': [1, 0, 0], 'normal': [1, 0, 0]}]"},
    {"clipBox=0,0,0,1,1,1", "'clip': [{'min': [0, 0, 0], 'max': [1, 1, 1]}]"},
    {"caps=false", "'caps': false"},
    {"layers=a,b", "'layers': [{'scene': 'a'}, 'b']"},
    {"layers=a,c", "'layers': ['a', 'c']"},
    {"layers.scene=a&layers.context=ghost", "'layers': [{'scene': 'a', 'context': 'ghost'}]"},
    {"bcf.components.selection.ifc_guid=g",
     "'bcf': {'guid': 'x', 'components': {'selection': [{'ifc_guid': 'g'}]}}"},
    {"bcf={'perspective_camera': {" BCF_CAMERA "}}",
     "'bcf': {'orthogonal_camera': null, 'perspective_camera': {" BCF_CAMERA "}}"},
    {"colorBy=part", "'colorBy': {'by': 'part'}"},
    {"colorBy=part&colorByWeight=0.5", "'colorBy': {'by': 'part', 'weight': 0.5}"},
    {"lights=default", "'lights': 'default'"},
    {"lights.direction=0,-1,0", "'lights': [{'type': 'directional', 'direction': '-y'}]"},
    {"lights.direction=0,-1,0&lights.shadow=no", "'lights': {'direction': '-y', 'castShadow': false}"},
    {"groundShadow", "'groundShadow': true"},
    {"effects.edges=false", "'effects': {'edges': {'enabled': false}}"},
    {"effects.ao=false", "'effects': {'ao': false}"},
    {"effects.ao.radius=2", "'effects': {'ao': {'radius': 2}}"},
    {"effects.ao.radius=3", "'effects': {'ao': {'radius': 3}}"},
    {"detail=full", "'detail': 'full'"},
    {"culling=false", "'culling': false"},
};

static Arena texts;

static void assert_same(const char *a, const char *b) {
    ck_assert_msg(hash_equal(render_of(a)->hash, render_of(b)->hash), "%s differs from %s", a, b);
}

START_TEST(each_field_agrees_in_all_forms_and_changes_the_hash) {
    Hash hashes[COUNT_OF(rows) + 1] = {[COUNT_OF(rows)] = render_of("")->hash};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        const char *body = arena_printf(&texts, "{%s}", rows[i].members);
        assert_same(body, arena_printf(&texts, "?%s", rows[i].query));
        assert_same(body, arena_printf(&texts, "?q=%s", body));
        hashes[i] = render_of(body)->hash;
    }
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        for (size_t j = i + 1; j < COUNT_OF(hashes); j++)
            if (hash_equal(hashes[i], hashes[j]))
                ck_abort_msg("%s has the hash of row %zu", rows[i].query, j);
}
END_TEST

START_TEST(the_rows_above_hold_every_flat_field) {
    for (const FlatField *field = flat_fields(REQUEST_RENDER, &texts); field->name; field++) {
        bool found = strcmp(field->name, "revision") == 0; /* a check, which changes no picture */
        for (size_t i = 0; i < COUNT_OF(rows); i++)
            found |= strstr(rows[i].query, field->name) || strstr(rows[i].members, field->name);
        ck_assert_msg(found && field->help, "%s has no row, or no help", field->name);
    }
}
END_TEST

START_TEST(random_mixtures_agree) {
    Random random = {1};
    for (int round = 0; round < 300; round++) {
        Buffer query = {0}, members = {0}, used = {0};
        buffer_append_text(&used, "");
        for (int i = 0; i < 12; i++) {
            const Spellings *row = &rows[random_below(&random, COUNT_OF(rows))];
            const char *field = arena_printf(&texts, "%.*s", (int)strcspn(row->members, ":"), row->members);
            if (strstr(used.bytes, field))
                continue;
            buffer_append_text(&used, field);
            buffer_printf(&query, "&%s", row->query);
            buffer_printf(&members, "%s%s", members.size ? ", " : "", row->members);
        }
        assert_same(arena_printf(&texts, "?%s", query.bytes), arena_printf(&texts, "{%s}", members.bytes));
        buffer_free(&query);
        buffer_free(&members);
        buffer_free(&used);
    }
}
END_TEST

START_TEST(saying_nothing_is_the_default_view) {
    const char *const texts_of_nothing[] = {
        "{}",
        " \r\n",
        "?",
        "?q=",
        "?highlight=&width=&highlightName=&_=123",
        "{'highlight': [], 'styles': [], 'clip': [], 'camera': {}}",
        "{'width': null, 'camera': {'position': null}, 'bcf': null}",
        "{'width': 1280, 'height': 720, 'scale': 1, 'quality': 'medium'}"};
    for (size_t i = 0; i < COUNT_OF(texts_of_nothing); i++)
        assert_same("", texts_of_nothing[i]);
}
END_TEST

START_TEST(flat_fields_override_q) {
    const Spellings overrides[] = {
        {"?width=5&q={'width': 9, 'height': 7}", "{'width': 5, 'height': 7}"},
        {"?width=4&width=5", "{'width': 5}"},
        {"?q={'highlight': 1}&highlightName=a", "{'highlight': {'name': 'a'}}"},
        {"?q={'highlight': 1}&highlight=", "{}"},
        {"?q={'camera': {'view': 'top', 'zoom': 2}}&zoom=3", "{'camera': {'view': 'top', 'zoom': 3}}"},
        {"?q={'camera': 'top'}&zoom=3", "{'camera': {'view': 'top', 'zoom': 3}}"},
        {"?q={'camera': {'position': [1, 2, 3], 'target': [1, 2, 2], 'up': 'x', 'fov': 9}}&view=top",
         "{'camera': {'view': 'top', 'fov': 9}}"},
        {"?q={'camera': {'position': [1, 2, 3], 'target': [1, 2, 2]}}&fit=4", "{'camera': {'fit': 4}}"},
        {"?q={'camera': {'view': 'top'}}&position=1,2,3", "{'camera': {'position': [1, 2, 3]}}"},
        {"?q={'explode': {'factor': 1, 'depth': 2}}&explode=3", "{'explode': {'factor': 3, 'depth': 2}}"},
        {"?q={'jpegQuality': 5}&lossyQuality=6", "{'lossyQuality': 6}"},
        {"?q={'effects': {'ao': false}}&effects.edges=false", "{'effects': {'ao': false, 'edges': false}}"},
    };
    for (size_t i = 0; i < COUNT_OF(overrides); i++)
        assert_same(overrides[i].query, overrides[i].members);
    ck_assert_int_eq(pick_of("?q={'pixel': [1, 2]}&rect=0,0,5,5")->pick.kind, PICK_RECT);
}
END_TEST

START_TEST(the_end_of_a_long_selection_changes_the_hash) {
    const char *start = "?highlight=0";
    for (int i = 1; i < 100; i++)
        start = arena_printf(&texts, "%s,%d", start, i);
    ck_assert(!hash_equal(render_of(arena_printf(&texts, "%s,100", start))->hash,
                          render_of(arena_printf(&texts, "%s,101", start))->hash));
}
END_TEST

START_TEST(each_pick_has_its_own_hash) {
    const char *const picks[] = {"?pixel=1,2",         "?pixel=2,1",       "?pixel=1,2&radius=1",
                                 "?pixel=1,2&depth=2", "?rect=1,2,3,4",    "?rect=1,2,4,3",
                                 "?ray=0,0,0,1,0,0",   "?ray=0,0,0,0,1,0", "?ray=1,0,0,1,0,0"};
    for (size_t i = 0; i < COUNT_OF(picks); i++)
        for (size_t j = 0; j < COUNT_OF(picks); j++)
            ck_assert(hash_equal(pick_of(picks[i])->hash, pick_of(picks[j])->hash) == (i == j));
}
END_TEST

Suite *test_suite(void) {
    return SUITE_OF("forms", each_field_agrees_in_all_forms_and_changes_the_hash,
                    the_rows_above_hold_every_flat_field, random_mixtures_agree,
                    saying_nothing_is_the_default_view, flat_fields_override_q,
                    the_end_of_a_long_selection_changes_the_hash, each_pick_has_its_own_hash);
}
