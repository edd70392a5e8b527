#include <string.h>

#include "tests/scene/unpack.h"
#include "tests/support/shapes.h"
#include "tests/support/suite.h"

static double box_difference(Box a, Box b) {
    if (box_is_empty(a) || box_is_empty(b))
        return box_is_empty(a) == box_is_empty(b) ? 0 : INFINITY;
    return vec3_length(vec3_sub(a.min, b.min)) + vec3_length(vec3_sub(a.max, b.max));
}

START_TEST(nodes_are_numbered_depth_first_in_the_order_of_adding) {
    Draft *draft = draft_create(NULL);
    uint32_t a = draft_add_node(draft, &(DraftNodeDesc){.name = "a"});
    uint32_t e = draft_add_node(draft, &(DraftNodeDesc){.name = "e"});
    uint32_t b = draft_add_node(draft, &(DraftNodeDesc){.name = "b", .parent = a});
    draft_add_node(draft, &(DraftNodeDesc){.name = "f", .parent = e});
    draft_add_node(draft, &(DraftNodeDesc){.name = "d", .parent = a});
    draft_add_node(draft, &(DraftNodeDesc){.name = "c", .parent = b});
    const Scene *scene = shapes_build(draft);
    static const uint32_t parents[] = {NO_INDEX, 0, 1, 2, 1, 0, 5};
    static const uint32_t sizes[] = {7, 4, 2, 1, 1, 2, 1};
    for (uint32_t i = 0; i < 7; i++) {
        ck_assert_int_eq(*scene_node_name(scene, i), i ? 'a' + i - 1 : 0);
        ck_assert(scene->nodes[i].parent == parents[i] && scene->nodes[i].subtree_size == sizes[i]);
        ck_assert_uint_eq(scene_find_node(scene, i), i);
    }
    ck_assert_uint_eq(scene_find_node(scene, 7), NO_INDEX);
    scene_release(scene);
}

START_TEST(a_very_deep_tree_builds) {
    Draft *draft = draft_create(&(ImportLimits){.depth = 200000});
    Affine step = affine_translation(vec3(1, 0, 0));
    uint32_t node = DRAFT_ROOT;
    for (int i = 0; i < 100000; i++)
        node = draft_add_node(draft, &(DraftNodeDesc){.parent = node, .transform = &step});
    shape_add_box(draft, &(ShapeDesc){.parent = node});
    const Scene *scene = shapes_build(draft);
    ck_assert_double_eq(scene->nodes[0].bounds.max.x, 100000.5);
    scene_release(scene);
}

START_TEST(stated_tree_indices_are_kept_and_their_gaps_cost_nothing) {
    Draft *draft = draft_create(NULL);
    shape_add_box(draft, &(ShapeDesc){.tree_index = 3200001, .name = "last"});
    shape_add_box(draft, &(ShapeDesc){.tree_index = 2, .center = vec3(5, 0, 0)});
    shape_add_box(draft, &(ShapeDesc){.tree_index = 3200001, .center = vec3(0, 9, 0)});
    const Scene *scene = shapes_build(draft);
    ck_assert_uint_eq(scene->node_count, 3);
    ck_assert_uint_lt(scene->file_size, 16384);
    ck_assert(scene_find_node(scene, 2) == 1 && scene_find_node(scene, 1) == NO_INDEX);
    ck_assert(scene_node_from(scene, 3) == 2 && scene_node_from(scene, 3200002) == 3);
    ck_assert_str_eq(scene_node_name(scene, scene_find_node(scene, 3200001)), "last");
    ck_assert_uint_eq(scene_items_of(scene, (IndexRange){2, 2}).count, 2);
    scene_release(scene);
}

/* The box round each node's own vertices, by walking up from every one of them. */
static Box *own_bounds(const Draft *draft) {
    Box *bounds = memory_zeroed(draft->nodes.count, sizeof *bounds);
    for (size_t i = 0; i < draft->nodes.count; i++)
        bounds[i] = box_empty();
    for (size_t i = 0; i < draft->placements.count; i++) {
        const DraftPlacement *placed = &draft->placements.items[i];
        const DraftMesh *mesh = &draft->meshes.items[placed->mesh];
        for (size_t vertex = 0; vertex < mesh->vertex_count; vertex++) {
            Vec3 point = affine_point(placed->transform, vec3_from_floats(mesh->positions + 3 * vertex));
            for (uint32_t node = placed->node; node != DRAFT_ROOT; node = draft->nodes.items[node].parent)
                point = affine_point(draft->nodes.items[node].transform, point);
            bounds[placed->node] = box_add_point(bounds[placed->node], point);
        }
    }
    return bounds;
}

START_TEST(bounds_are_exact_and_geometry_lies_where_the_draft_put_it) {
    Draft *draft = shapes_random_draft(5, 200);
    const Scene *scene = shapes_build_keeping(draft);
    Box *own = own_bounds(draft);
    uint64_t triangle_count = 0;
    for (uint32_t node = 0; node < scene->node_count; node++) {
        Box subtree = box_empty();
        for (uint32_t i = 0; i < scene->nodes[node].subtree_size; i++)
            subtree = box_union(subtree, own[node + i]);
        ck_assert_double_lt(box_difference(subtree, scene->nodes[node].bounds), 1e-11);
        Triangles triangles = unpack_node(scene, node);
        Box unpacked = box_empty();
        for (size_t i = 0; i < 3 * triangles.count; i++)
            unpacked = box_add_point(unpacked, triangles.items[i / 3].corners[i % 3]);
        ck_assert_double_lt(box_difference(unpacked, own[node]), 1e-5);
        triangle_count += triangles.count;
        free(triangles.items);
    }
    ck_assert(triangle_count == draft->triangles && scene->triangles == draft->triangles);
    free(own);
    draft_destroy(draft);
    scene_release(scene);
}

START_TEST(moving_a_mesh_to_its_origin_changes_no_position) {
    const float positions[] = {6000000.5F, 0.001F,  -70000.125F, 6000010,  1000,
                               -70001,     6000003, 3e-7F,       -69999.5F};
    Draft *draft = draft_create(NULL);
    uint32_t mesh = draft_add_mesh(draft, &(DraftMesh){.vertex_count = 3, .positions = positions});
    draft_place(draft, &(DraftPlacement){.mesh = mesh, .material = NO_INDEX});
    const Scene *scene = shapes_build(draft);
    ck_assert_double_eq_tol(scene->items[0].origin.x, 6000005, 1);
    Triangles triangles = unpack_node(scene, 0);
    for (int i = 0; i < 9; i++)
        ck_assert_double_eq(triangles.items[0].corners[i / 3].at[i % 3], positions[i]);
    free(triangles.items);
    scene_release(scene);
}

START_TEST(empty_flat_and_degenerate_things_build) {
    const Scene *empty = shapes_build(draft_create(NULL));
    ck_assert(empty->node_count == 1 && empty->sector_count == 1 && box_is_empty(empty->focus));
    scene_release(empty);

    Draft *draft = draft_create(NULL);
    Affine squashed = {.origin = vec3(1, 2, 3)};
    for (int i = 0; i < 40; i++)
        shape_add_cylinder(draft, &(ShapeDesc){.transform = &squashed});
    static const float same[300 * 9];
    uint32_t meshes[] = {draft_add_mesh(draft, &(DraftMesh){.vertex_count = 900, .positions = same}),
                         draft_add_mesh(draft, &(DraftMesh){.vertex_count = 2, .positions = same}),
                         draft_add_mesh(draft, &(DraftMesh){0})};
    for (size_t i = 0; i < COUNT_OF(meshes); i++)
        draft_place(draft, &(DraftPlacement){1, meshes[i], NO_INDEX, NULL});
    const Scene *scene = shapes_build(draft);
    ck_assert_uint_eq(scene->triangles, 40 * 60 + 300);
    ck_assert_double_eq(box_difference(scene->focus, (Box){squashed.origin, squashed.origin}), 0);
    scene_release(scene);
}

START_TEST(lines_and_points_repeat_corners_and_count_no_triangles) {
    float positions[3 * 1000];
    for (size_t i = 0; i < COUNT_OF(positions); i++)
        positions[i] = (float)(i * 7919 % 1009);
    for (Topology topology = TOPOLOGY_LINES; topology <= TOPOLOGY_POINTS; topology++) {
        Draft *draft = draft_create(NULL);
        uint32_t mesh = draft_add_mesh(draft, &(DraftMesh){topology, 1000, .positions = positions});
        draft_place(draft, &(DraftPlacement){.mesh = mesh, .material = NO_INDEX});
        const Scene *scene = shapes_build(draft);
        ck_assert(scene->triangles == 0 && scene->sectors[0].triangles == 0 &&
                  scene->pieces[0].topology == topology);
        Triangles primitives = unpack_node(scene, 0);
        ck_assert_uint_eq(primitives.count, topology == TOPOLOGY_LINES ? 500 : 1000);
        for (size_t i = 0; i < primitives.count; i++) {
            const Vec3 *at = primitives.items[i].corners;
            ck_assert(at[1].x == at[2].x && (at[0].x == at[1].x) == (topology == TOPOLOGY_POINTS));
        }
        free(primitives.items);
        scene_release(scene);
    }
}

static uint32_t flags_with(AlphaMode mode, float factor, uint8_t texel, uint8_t vertex) {
    Draft *draft = draft_create(NULL);
    Material material = material_default();
    material.alpha_mode = mode;
    material.color[3] = factor;
    material.texture = draft_add_texture(draft, &(DraftTexture){1, 1, &(Color){9, 9, 9, texel}});
    DraftMesh mesh = {.vertex_count = 3,
                      .positions = (float[]){0, 0, 0, 1, 0, 0, 0, 1, 0},
                      .colors = (Color[]){{1, 2, 3, 255}, {1, 2, 3, vertex}, {1, 2, 3, 255}}};
    draft_place(draft, &(DraftPlacement){0, draft_add_mesh(draft, &mesh),
                                         draft_add_material(draft, &material), NULL});
    const Scene *scene = shapes_build(draft);
    uint32_t flags = scene->sectors[0].flags & ITEM_GLASS;
    scene_release(scene);
    return flags;
}

START_TEST(glass_both_blends_and_has_some_alpha) {
    ck_assert_uint_eq(flags_with(ALPHA_BLEND, 1, 255, 255), 0);
    ck_assert_uint_eq(flags_with(ALPHA_OPAQUE, 0.5F, 9, 9) | flags_with(ALPHA_MASK, 0.5F, 9, 9), 0);
    ck_assert_uint_eq(flags_with(ALPHA_BLEND, 0.5F, 255, 255), ITEM_GLASS);
    ck_assert_uint_eq(flags_with(ALPHA_BLEND, 1, 254, 255), ITEM_GLASS);
    ck_assert_uint_eq(flags_with(ALPHA_BLEND, 1, 255, 254), ITEM_GLASS);
}

START_TEST(cameras_and_lights_follow_their_nodes) {
    Draft *draft = draft_create(NULL);
    Affine turned = affine_rotation(vec3(0, 1, 0), M_PI / 2);
    turned.origin = vec3(10, 0, 0);
    uint32_t node = draft_add_node(draft, &(DraftNodeDesc){.name = "rig", .transform = &turned});
    draft_add_camera(
        draft, &(DraftCamera){"lens", node, {.target = vec3(0, 0, -1), .up = vec3(0, 1, 0), .fov = 30}});
    draft_add_light(draft, &(DraftLight){node, {.direction = vec3(0, 0, -2), .type = LIGHT_SPOT}});
    const Scene *scene = shapes_build(draft);
    ck_assert_str_eq(scene->strings + scene->cameras[0].name, "lens");
    ck_assert_str_eq(scene->strings + scene->cameras[0].node_name, "rig");
    ck_assert_double_eq_tol(scene->cameras[0].camera.target.x, 9, 1e-12);
    ck_assert_double_eq_tol(scene->lights[0].direction.x, -1, 1e-12);
    ck_assert_double_eq(scene->lights[0].position.x, 10);
    scene_release(scene);
}

Suite *test_suite(void) {
    return SUITE_OF("builder", nodes_are_numbered_depth_first_in_the_order_of_adding, a_very_deep_tree_builds,
                    stated_tree_indices_are_kept_and_their_gaps_cost_nothing,
                    bounds_are_exact_and_geometry_lies_where_the_draft_put_it,
                    moving_a_mesh_to_its_origin_changes_no_position, empty_flat_and_degenerate_things_build,
                    lines_and_points_repeat_corners_and_count_no_triangles,
                    glass_both_blends_and_has_some_alpha, cameras_and_lights_follow_their_nodes);
}
