#include "tests/stage/staging.h"

/* A wrapper (1) round two assemblies (2 and 5) of two boxes each, at x = -4, -2, 2 and 4. */
static const Scene *machine(void) {
    Draft *draft = draft_create(NULL);
    uint32_t wrapper = draft_add_node(draft, &(DraftNodeDesc){0});
    for (int side = -1; side <= 1; side += 2) {
        uint32_t assembly = draft_add_node(draft, &(DraftNodeDesc){.parent = wrapper});
        shape_add_box(draft, &(ShapeDesc){.parent = assembly, .center = vec3(3 * side - 1, 0, 0)});
        shape_add_box(draft, &(ShapeDesc){.parent = assembly, .center = vec3(3 * side + 1, 0, 0)});
    }
    return staging_scene(draft);
}

static Vec3 place_of(const StageLayer *layer, uint32_t node) {
    return affine_point(appearance_motion(&layer->shown, node), box_center(layer->scene->nodes[node].bounds));
}

static void assert_boxes_at(const View *view, const Vec3 places[4]) {
    static const uint32_t boxes[] = {3, 4, 6, 7};
    Stage stage = staging_resolve(view);
    Box bounds = box_empty();
    for (size_t i = 0; i < COUNT_OF(boxes); i++) {
        ASSERT_NEAR(place_of(&stage.layers[0], boxes[i]), places[i], 1e-9);
        bounds = box_add_point(bounds, places[i]);
    }
    ASSERT_NEAR(stage.bounds.min, vec3_sub(bounds.min, vec3(0.5, 0.5, 0.5)), 1e-5);
    ASSERT_NEAR(stage.bounds.max, vec3_add(bounds.max, vec3(0.5, 0.5, 0.5)), 1e-5);
}

static Style moving(Affine map, bool about_center) {
    return (Style){.named = STYLE_TRANSFORM, .transform = {map, about_center}};
}

START_TEST(a_transform_moves_the_subtree_and_a_later_one_replaces_it) {
    const Scene *scene = machine();
    Style lift = moving(affine_translation(vec3(0, 5, 0)), false);
    Affine quarter = affine_rotation(vec3(0, 0, 1), M_PI / 2);
    assert_boxes_at(&(View){LAYER(.scene = scene, STYLES({NODE(2), lift}))},
                    (Vec3[]){vec3(-4, 5, 0), vec3(-2, 5, 0), vec3(2, 0, 0), vec3(4, 0, 0)});
    assert_boxes_at(&(View){LAYER(.scene = scene, STYLES({NODE(0), lift}, {NODE(5), moving(quarter, true)}))},
                    (Vec3[]){vec3(-4, 5, 0), vec3(-2, 5, 0), vec3(3, -1, 0), vec3(3, 1, 0)});
    assert_boxes_at(
        &(View){LAYER(.scene = scene, .highlight = NODE(7), .highlight_style = moving(quarter, false))},
        (Vec3[]){vec3(-4, 0, 0), vec3(-2, 0, 0), vec3(2, 0, 0), vec3(0, 4, 0)});
}

START_TEST(an_explosion_moves_parts_or_groups_from_their_common_centre) {
    const Scene *scene = machine();
    assert_boxes_at(&(View){LAYER(.scene = scene, .explode = {.factor = 1})},
                    (Vec3[]){vec3(-8, 0, 0), vec3(-4, 0, 0), vec3(4, 0, 0), vec3(8, 0, 0)});
    assert_boxes_at(&(View){LAYER(.scene = scene, .explode = {.factor = 1, .depth = 1})},
                    (Vec3[]){vec3(-7, 0, 0), vec3(-5, 0, 0), vec3(5, 0, 0), vec3(7, 0, 0)});
    assert_boxes_at(&(View){LAYER(.scene = scene, .explode = {.factor = 1, .depth = 9})},
                    (Vec3[]){vec3(-8, 0, 0), vec3(-4, 0, 0), vec3(4, 0, 0), vec3(8, 0, 0)});
    assert_boxes_at(
        &(View){LAYER(.scene = scene, .explode = {.factor = 2, .depth = 1, .select = NODE(5)},
                      STYLES({RANGES({4, 4}, {6, 6}), moving(affine_translation(vec3(0, 1, 0)), false)}))},
        (Vec3[]){vec3(-4, 0, 0), vec3(-2, 1, 0), vec3(0, 1, 0), vec3(6, 0, 0)});
}

START_TEST(a_layer_takes_the_first_scenes_up_axis_and_unit) {
    Draft *draft = draft_create(NULL);
    draft->up = UP_Z;
    draft->metres_per_unit = 0.001;
    shape_add_box(draft, &(ShapeDesc){.center = vec3(1000, 2000, 3000)});
    Motion shift = {affine_translation(vec3(10, 0, 0)), false};
    ViewLayer layers[] = {{.scene = machine()}, {.scene = staging_scene(draft), .transform = &shift}};
    Stage stage = staging_resolve(&(View){.layers = layers, .layer_count = 2});
    ASSERT_NEAR(place_of(&stage.layers[1], 1), vec3(11, 3, -2), 1e-9);
    ck_assert(stage.layers[1].shown.moved.count == 0 && stage.bounds.max.x > 11);

    ViewLayer reversed[] = {{.scene = layers[1].scene}, {.scene = layers[0].scene}};
    stage = staging_resolve(&(View){.layers = reversed, .layer_count = 2});
    ASSERT_NEAR(affine_point(&stage.layers[1].shown.motions[0], vec3(1, 3, -2)), vec3(1000, 2000, 3000),
                1e-9);
}

Suite *test_suite(void) {
    return SUITE_OF("motions", a_transform_moves_the_subtree_and_a_later_one_replaces_it,
                    an_explosion_moves_parts_or_groups_from_their_common_centre,
                    a_layer_takes_the_first_scenes_up_axis_and_unit);
}
