#include <string.h>

#include "render/stage/pattern.h"
#include "scene/base/buffer.h"
#include "tests/stage/staging.h"

static const Scene *plant(void) {
    Draft *draft = draft_create(NULL);
    draft_add_node(draft, &(DraftNodeDesc){.name = "Area 10"});
    shape_add_box(draft, &(ShapeDesc){.name = "P-101A",
                                      .parent = 1,
                                      .properties =
                                          "{\"kind\":\"Pump\",\"power\":2.5,\"spare\":false,"
                                          "\"Pset\":{\"Fire\":{\"Rating\":60}},\"tags\":[\"hot\",\"wet\"]}"});
    shape_add_box(draft, &(ShapeDesc){.name = "Motor", .parent = 2, .center = vec3(2, 0, 0)});
    shape_add_box(draft, &(ShapeDesc){.name = "P-101B",
                                      .parent = 1,
                                      .center = vec3(0, 0, 5),
                                      .properties =
                                          "{\"kind\":\"pump\",\"power\":7,\"spare\":true,\"ElementId\":4711,"
                                          "\"GlobalId\":\"2O2Fr$t4X7Zf8NOew3FLOH\"}"});
    shape_add_box(draft, &(ShapeDesc){.name = "Motor", .parent = 4, .center = vec3(2, 0, 5)});
    shape_add_box(draft, &(ShapeDesc){.name = "motor", .center = vec3(10, 0, 0)});
    shape_add_box(draft, &(ShapeDesc){.name = "Tür Ø8 Σ", .center = vec3(12, 0, 0)});
    shape_add_box(draft, &(ShapeDesc){.name = "In/Out 2*3?", .parent = 7, .center = vec3(14, 0, 0)});
    shape_add_box(draft, &(ShapeDesc){.name = "0K7w7JYkv8wAEyq1PmHfaK", .center = vec3(20, 0, 0)});
    shape_add_box(draft, &(ShapeDesc){.name = "product-00000000-0000-0000-0000-00000000107f-body",
                                      .center = vec3(22, 0, 0)});
    return staging_scene(draft);
}

/* As "1-3 7". */
static const char *text_of(IndexSet set) {
    const char *text = "";
    for (size_t i = 0; i < set.count; i++) {
        text = arena_printf(staging_arena(), "%s%s%u", text, i ? " " : "", set.ranges[i].first);
        if (set.ranges[i].last > set.ranges[i].first)
            text = arena_printf(staging_arena(), "%s-%u", text, set.ranges[i].last);
    }
    return text;
}

static const char *selected(const Scene *scene, Selection selection) {
    return text_of(
        staging_resolve(&(View){LAYER(.scene = scene, .highlight = selection)}).layers[0].highlight);
}

static const char *named(const Scene *scene, const char *pattern) {
    return selected(scene, SELECTORS({.kind = SELECT_NAME, .text = pattern}));
}

static const char *having(const Scene *scene, const char *key, const char *value) {
    return selected(scene, SELECTORS({.kind = SELECT_PROPERTY, .key = key, .text = value}));
}

static void assert_refused(const Scene *scene, Selection selection, ErrorCode code, const char *words) {
    selection.field = "styles[0].select";
    Error error = staging_refusal(&(View){LAYER(.scene = scene, STYLES({.select = selection}))});
    ck_assert_int_eq(error.code, code);
    ck_assert_str_eq(error.field, "styles[0].select");
    ck_assert_msg(strstr(error.detail, words), "%s", error.detail);
}

START_TEST(indices_take_their_subtrees) {
    const Scene *scene = plant();
    ck_assert_str_eq(selected(scene, NODE(0)), "0-10");
    ck_assert_str_eq(selected(scene, NODE(2)), "2-3");
    ck_assert_str_eq(selected(scene, RANGES({3, 4})), "3-5");
    ck_assert_str_eq(selected(scene, RANGES({1, 2})), "1-5");
    ck_assert_str_eq(selected(scene, RANGES({9, 9}, {5, 5}, {7, 7}, {5, 5})), "5 7-9");
    ck_assert_str_eq(selected(scene, SELECTORS({.kind = SELECT_ONLY, .range = {1, 2}})), "1-2");
    assert_refused(scene, NODE(11), ERROR_UNKNOWN_INDEX, "0 to 10");
    assert_refused(scene, RANGES({3, UINT32_MAX}), ERROR_UNKNOWN_INDEX, "runs past");
}

START_TEST(a_range_may_span_gaps_but_must_hold_a_node) {
    Draft *draft = draft_create(NULL);
    for (uint32_t index = 10; index <= 30; index += 10)
        shape_add_box(draft, &(ShapeDesc){.tree_index = index});
    const Scene *scene = staging_scene(draft);
    ck_assert_str_eq(selected(scene, NODE(20)), "2");
    ck_assert_str_eq(selected(scene, RANGES({5, 25})), "1-2");
    ck_assert_str_eq(selected(scene, RANGES({11, 30})), "2-3");
    assert_refused(scene, NODE(2), ERROR_UNKNOWN_INDEX, "with gaps");
    assert_refused(scene, RANGES({11, 19}), ERROR_UNKNOWN_INDEX, "holds no node");
}

START_TEST(names_match_by_case_pattern_and_path) {
    const Scene *scene = plant();
    ck_assert_str_eq(named(scene, "Motor"), "3 5");
    ck_assert_str_eq(named(scene, "motor"), "6");
    ck_assert_str_eq(named(scene, "MOTOR"), "3 5-6");
    ck_assert_str_eq(named(scene, "P-101?"), "2-5");
    ck_assert_str_eq(named(scene, "p*1b"), "4-5");
    ck_assert_str_eq(named(scene, "T?r ?8 ?"), "7-8");
    ck_assert_str_eq(named(scene, "TÜR ø8 ς"), "7-8");
    ck_assert_str_eq(named(scene, "In/Out 2*3?"), "8");
    ck_assert_str_eq(named(scene, "Area 10 / P-101A / Motor"), "3");
    ck_assert_str_eq(named(scene, "/area 10/p-101b/motor"), "5");
    ck_assert_str_eq(named(scene, "P-* / Motor"), "3 5");
    ck_assert_str_eq(named(scene, "Tür Ø8 Σ / In/Out 2*3?"), "8");
    assert_refused(scene, SELECTORS({.kind = SELECT_NAME, .text = "Mootr"}), ERROR_NO_MATCH, "\"Motor\"?");
    assert_refused(scene, SELECTORS({.kind = SELECT_NAME, .text = "Area 10 / Motor"}), ERROR_NO_MATCH,
                   "Area 10");
    assert_refused(scene, SELECTORS({.kind = SELECT_NAME, .text = "xyzzy*"}), ERROR_NO_MATCH, "list the");
}

START_TEST(many_stars_do_not_take_long) {
    Buffer text = {0}, pattern = {0};
    for (int i = 0; i < 2000; i++) {
        buffer_append_text(&text, "aa");
        buffer_append_text(&pattern, "*a");
    }
    ck_assert(pattern_matches(pattern.bytes, pattern.size, text.bytes, CASE_EXACT));
    buffer_append_text(&pattern, "b");
    ck_assert(!pattern_matches(pattern.bytes, pattern.size, text.bytes, CASE_IGNORED));
    buffer_free(&text);
    buffer_free(&pattern);
}

START_TEST(a_long_list_of_names_finds_what_each_finds_alone) {
    const Scene *scene = staging_scene(shapes_random_draft(1, 200));
    Selector selectors[60];
    IndexRange ranges[COUNT_OF(selectors)];
    for (uint32_t i = 0; i < COUNT_OF(selectors); i++) {
        ranges[i] = (IndexRange){3 * i + 20, 3 * i + 20};
        selectors[i] =
            (Selector){.kind = SELECT_NAME,
                       .text = arena_printf(staging_arena(), i % 2 ? "PART %u" : "part %u", 3 * i + 20)};
    }
    ck_assert_str_eq(
        selected(scene, (Selection){.selectors = selectors, .selector_count = COUNT_OF(selectors)}),
        selected(scene, (Selection){.ranges = ranges, .range_count = COUNT_OF(ranges)}));
}

START_TEST(properties_match_as_text) {
    const Scene *scene = plant();
    ck_assert_str_eq(having(scene, "kind", "pump"), "4-5");
    ck_assert_str_eq(having(scene, "KIND", "PU*"), "2-5");
    ck_assert_str_eq(having(scene, "power", "7"), "4-5");
    ck_assert_str_eq(having(scene, "power", "2.50"), "2-3");
    ck_assert_str_eq(having(scene, "spare", "false"), "2-3");
    ck_assert_str_eq(having(scene, "tags", "wet"), "2-3");
    ck_assert_str_eq(having(scene, "Pset.Fire.Rating", "60"), "2-3");
    ck_assert_str_eq(having(scene, "Rating", "60"), "2-3");
    ck_assert_str_eq(having(scene, "Pset", NULL), "2-3");
    assert_refused(scene, SELECTORS({.kind = SELECT_PROPERTY, .key = "powr"}), ERROR_NO_MATCH, "\"power\"?");
    assert_refused(scene, SELECTORS({.kind = SELECT_PROPERTY, .key = "kind", .text = "Pupm"}), ERROR_NO_MATCH,
                   "\"Pump\"?");
}

START_TEST(a_box_takes_parts_by_their_own_geometry) {
    const Scene *scene = plant();
    Box box = {vec3(-0.5, -0.5, -0.5), vec3(1.6, 0.5, 0.5)};
    ck_assert_str_eq(selected(scene, SELECTORS({.kind = SELECT_BOX, .box = box})), "2-3");
    box.max.x = 0.51;
    ck_assert_str_eq(selected(scene, SELECTORS({.kind = SELECT_BOX, .box = box, .inside = true})), "2");
    box = (Box){vec3(1.5, -0.5, -0.5), vec3(2.5, 0.5, 5.4)};
    ck_assert_str_eq(selected(scene, SELECTORS({.kind = SELECT_BOX, .box = box, .inside = true})), "3");
    box = (Box){vec3(50, 0, 0), vec3(51, 1, 1)};
    ck_assert_str_eq(selected(scene, SELECTORS({.kind = SELECT_BOX, .box = box})), "");
}

START_TEST(exceptions_are_taken_out) {
    const Scene *scene = plant();
    Selector all_but_b = {.kind = SELECT_EXCEPT, .except = NODE(4)};
    Selector area = {.kind = SELECT_SUBTREES, .range = {1, 1}};
    ck_assert_str_eq(selected(scene, SELECTORS(all_but_b)), "0-3 6-10");
    ck_assert_str_eq(selected(scene, SELECTORS(all_but_b, area)), "1-3");
    area.except = SELECTORS({.kind = SELECT_NAME, .text = "Motor"});
    ck_assert_str_eq(selected(scene, SELECTORS(area, {.kind = SELECT_ONLY, .range = {5, 5}})), "1-2 4-5");
    assert_refused(scene, SELECTORS({.kind = SELECT_EXCEPT, .except = NODE(99)}), ERROR_UNKNOWN_INDEX, "99");
}

START_TEST(components_match_names_and_properties_or_are_listed) {
    Selection components = SELECTORS({.kind = SELECT_GUID, .text = "0K7w7JYkv8wAEyq1PmHfaK"},
                                     {.kind = SELECT_GUID, .text = "0k7W7jyKV8WaeYQ1pMhFAk"},
                                     {.kind = SELECT_GUID, .text = "000000000000000000011$"},
                                     {.kind = SELECT_GUID, .text = "2O2Fr$t4X7Zf8NOew3FLOH"},
                                     {.kind = SELECT_GUID, .key = "2.5"}, {.kind = SELECT_GUID, .text = "*"});
    const Scene *scene = plant();
    Stage stage = staging_resolve(
        &(View){LAYER(.scene = scene, .highlight = components, STYLES({.select = components}))});
    ck_assert_str_eq(text_of(stage.layers[0].highlight), "4-5 9-10");
    ck_assert_uint_eq(stage.unmatched_guid_count, 3);
    ck_assert_str_eq(stage.unmatched_guids[1], "0k7W7jyKV8WaeYQ1pMhFAk");
    ck_assert_str_eq(selected(scene, SELECTORS({.kind = SELECT_GUID, .text = "lost", .key = "4711"})), "4-5");
}

Suite *test_suite(void) {
    return SUITE_OF("selection", indices_take_their_subtrees, a_range_may_span_gaps_but_must_hold_a_node,
                    names_match_by_case_pattern_and_path, many_stars_do_not_take_long,
                    a_long_list_of_names_finds_what_each_finds_alone, properties_match_as_text,
                    a_box_takes_parts_by_their_own_geometry, exceptions_are_taken_out,
                    components_match_names_and_properties_or_are_listed);
}
