#include <string.h>

#include "scene/base/random.h"
#include "tests/stage/staging.h"

static const Color red = {255, 0, 0, 255};

static const Scene *row_of_boxes(uint32_t count) {
    Draft *draft = draft_create(NULL);
    for (uint32_t i = 0; i < count; i++)
        shape_add_box(draft, &(ShapeDesc){.center = vec3(2 * i, 0, 0)});
    return staging_scene(draft);
}

static Hash hash_of(const Appearance *appearance) {
    Hash hash = {0};
    hash_add(&hash, appearance->looks, appearance->look_count * sizeof(Look));
    hash_add(&hash, appearance->look_runs.starts, appearance->look_runs.count * sizeof(uint32_t));
    hash_add(&hash, appearance->look_runs.values, appearance->look_runs.count * sizeof(uint32_t));
    return hash;
}

static Look shown(ViewLayer layer, uint32_t node) {
    Stage stage = staging_resolve(&(View){.layers = &layer, .layer_count = 1});
    return *appearance_look(&stage.layers[0].shown, node);
}

START_TEST(the_default_highlight_stands_out_of_any_context) {
    ViewLayer layer = {.scene = row_of_boxes(3), .highlight = NODE(2)};
    for (layer.context = CONTEXT_SOLID; layer.context <= CONTEXT_HIDE; layer.context++) {
        Look look = shown(layer, 2);
        ck_assert_mem_eq(&look.color, &((Color){0xff, 0x7a, 0, 0xff}), sizeof(Color));
        ck_assert(look.tint == 1 && look.flags == LOOK_IN_FRONT && look.outline_width == 2);
        ck_assert(look.outline.a == 255 && look.outline.r > 128 && look.outline.r < 200 &&
                  look.outline.b == 0);
    }
    layer.highlight_style =
        (Style){.named = STYLE_COLOR | STYLE_GHOSTED, .color = {0, 0, 255, 0}, .ghosted = true};
    Look look = shown(layer, 2);
    ck_assert(look.outline.r == 0 && look.outline.b > 128 && look.outline.b < 200);
    ck_assert_uint_eq(look.flags, LOOK_GHOSTED);
}

START_TEST(a_style_overwrites_only_what_it_names) {
    ViewLayer layer = {.scene = row_of_boxes(4),
                       .context = CONTEXT_GHOST,
                       STYLES({RANGES({2, 3}), {.named = STYLE_TINT | STYLE_VISIBLE, .tint = 0.25}},
                              {RANGES({1, 3}), {.named = STYLE_COLOR, .color = red}},
                              {NODE(3), {.named = STYLE_VISIBLE | STYLE_GHOSTED, .visible = true}},
                              {NODE(4), {.named = STYLE_OPACITY}})};
    Look expected[] = {{.flags = LOOK_GHOSTED},
                       {.color = red, .tint = 1, .flags = LOOK_GHOSTED},
                       {.flags = LOOK_HIDDEN},
                       {.color = red, .tint = 0.25F},
                       {.flags = LOOK_HIDDEN}};
    for (uint32_t node = 0; node < COUNT_OF(expected); node++) {
        Look look = shown(layer, node);
        ck_assert_mem_eq(&look, &expected[node], sizeof look);
    }
}

static bool base_leaves_out(ViewLayer layer, Style highlight_style) {
    View view = {.layers = &layer, .layer_count = 1};
    Stage without = staging_resolve(&view);
    layer.highlight = RANGES({2, 3});
    layer.highlight_style = highlight_style;
    Stage with = staging_resolve(&view);
    bool left_out = hash_equal(hash_of(&with.layers[0].base), hash_of(&without.layers[0].base));
    ck_assert(left_out || hash_equal(hash_of(&with.layers[0].base), hash_of(&with.layers[0].shown)));
    if (left_out)
        ck_assert_mem_eq(&with.camera, &without.camera, sizeof(Camera));
    return left_out;
}

START_TEST(the_base_leaves_out_a_highlight_that_can_be_laid_over_it) {
    const Style plain = {0}, behind = {.named = STYLE_IN_FRONT};
    ViewLayer layer = {.scene = row_of_boxes(4)};
    ck_assert(base_leaves_out(layer, plain) && base_leaves_out(layer, behind));
    ck_assert(base_leaves_out(layer, (Style){.named = STYLE_PICKABLE | STYLE_OUTLINE}));
    ck_assert(!base_leaves_out(layer, (Style){.named = STYLE_OPACITY, .opacity = 0.5}));
    ck_assert(!base_leaves_out(layer, (Style){.named = STYLE_VISIBLE}));
    ck_assert(!base_leaves_out(layer, (Style){.named = STYLE_CAST_SHADOW}));
    ck_assert(!base_leaves_out(
        layer, (Style){.named = STYLE_TRANSFORM, .transform = {affine_translation(vec3(1, 0, 0)), false}}));
    layer.context = CONTEXT_GHOST;
    ck_assert(base_leaves_out(layer, plain) && !base_leaves_out(layer, behind));
    layer.context = CONTEXT_HIDE;
    ck_assert(!base_leaves_out(layer, plain));
    layer = (ViewLayer){
        .scene = layer.scene,
        STYLES({NODE(2), {.named = STYLE_VISIBLE}}, {NODE(3), {.named = STYLE_OPACITY, .opacity = 0.5}})};
    ck_assert(base_leaves_out(layer, plain) && !base_leaves_out(layer, behind));
}

static StyleSet random_style(Random *random, uint32_t node_count, uint32_t range_count) {
    IndexRange *ranges = ARENA_NEW(staging_arena(), IndexRange, range_count);
    for (uint32_t i = 0; i < range_count; i++) {
        uint32_t first = 1 + random_below(random, node_count - 1),
                 length = random_below(random, node_count / range_count);
        ranges[i] = (IndexRange){first, MIN(first + length, node_count - 1)};
    }
    return (StyleSet){{.ranges = ranges, .range_count = range_count},
                      {.named = random_below(random, 2048) & (STYLE_COLOR | STYLE_VISIBLE | STYLE_GHOSTED),
                       .color = {(uint8_t)(1 + random_below(random, 3)), 0, 0, 255},
                       .visible = random_below(random, 3),
                       .ghosted = random_below(random, 2)}};
}

static Look look_worked_out(const StyleSet *styles, size_t count, uint32_t node) {
    Style state = {.visible = true};
    for (const StyleSet *set = styles; set < styles + count; set++) {
        for (size_t i = 0; i < set->select.range_count; i++) {
            if (node < set->select.ranges[i].first || node > set->select.ranges[i].last)
                continue;
            state.color = set->style.named & STYLE_COLOR ? set->style.color : state.color;
            state.visible = set->style.named & STYLE_VISIBLE ? set->style.visible : state.visible;
            state.ghosted = set->style.named & STYLE_GHOSTED ? set->style.ghosted : state.ghosted;
        }
    }
    if (!state.visible)
        return (Look){.flags = LOOK_HIDDEN};
    return (Look){
        .color = state.color, .tint = state.color.a ? 1 : 0, .flags = state.ghosted ? LOOK_GHOSTED : 0};
}

static bool is_hidden(const Look *look) {
    return look->flags & LOOK_HIDDEN;
}

START_TEST(random_styles_give_what_working_through_each_node_gives) {
    const Scene *scene = row_of_boxes(2000);
    Random random = {7};
    for (uint32_t round = 0; round < 30; round++) {
        StyleSet styles[6];
        for (size_t i = 0; i < COUNT_OF(styles); i++)
            styles[i] = random_style(&random, scene->node_count, round % 2 ? 2 : 40);
        Stage stage = staging_resolve(
            &(View){LAYER(.scene = scene, .styles = styles, .style_count = COUNT_OF(styles))});
        const Appearance *appearance = &stage.layers[0].shown;
        IndexSet hidden = appearance_nodes(appearance, scene->node_count, is_hidden, staging_arena());
        size_t wrong = 0;
        for (uint32_t node = 0; node < scene->node_count; node++) {
            Look expected = look_worked_out(styles, COUNT_OF(styles), node);
            wrong += memcmp((const char *)appearance_look(appearance, node), (char *)&expected,
                            sizeof expected) != 0;
            wrong += index_set_contains(hidden, node) != is_hidden(&expected);
        }
        for (size_t run = 1; run < appearance->look_runs.count; run++)
            wrong += appearance->look_runs.values[run] == appearance->look_runs.values[run - 1];
        ck_assert_uint_eq(wrong, 0);
        ck_assert_uint_le(appearance->look_count, 4 * 2 + 1);
    }
}

Suite *test_suite(void) {
    return SUITE_OF("looks", the_default_highlight_stands_out_of_any_context,
                    a_style_overwrites_only_what_it_names,
                    the_base_leaves_out_a_highlight_that_can_be_laid_over_it,
                    random_styles_give_what_working_through_each_node_gives);
}
