#include "render/stage/caps.h"
#include "scene/base/random.h"
#include "tests/stage/staging.h"

static const Plane level = {{{0, 1, 0}}, 0};

/* Gathers boxes into one mesh. */
typedef struct Blocks {
    float positions[4 * 36 * 3];
    uint32_t vertex_count;
} Blocks;

/* `reversed` has a bit for each face that is wound inwards. */
static void add_block(Blocks *blocks, Box box, unsigned reversed) {
    static const int faces[6][4] = {{0, 4, 6, 2}, {1, 3, 7, 5}, {0, 1, 5, 4},
                                    {2, 6, 7, 3}, {0, 2, 3, 1}, {4, 5, 7, 6}};
    static const int corners[] = {0, 1, 2, 0, 2, 3};
    for (int i = 0; i < 36; i++, blocks->vertex_count++) {
        Vec3 corner = box_corner(box, faces[i / 6][corners[reversed >> i / 6 & 1 ? 5 - i % 6 : i % 6]]);
        for (int axis = 0; axis < 3; axis++)
            blocks->positions[3 * blocks->vertex_count + axis] = (float)corner.at[axis];
    }
}

/* As one node, of that many meshes. */
static void add_blocks(Draft *draft, const Blocks *blocks, uint32_t mesh_count) {
    uint32_t node = draft_add_node(draft, &(DraftNodeDesc){0}), each = blocks->vertex_count / mesh_count;
    for (uint32_t i = 0; i < mesh_count; i++) {
        uint32_t mesh = draft_add_mesh(
            draft, &(DraftMesh){.vertex_count = each, .positions = blocks->positions + 3 * i * each});
        draft_place(draft, &(DraftPlacement){.node = node, .mesh = mesh, .material = NO_INDEX});
    }
}

static Box cube(double x, double half) {
    return (Box){vec3(x - half, -half, -half), vec3(x + half, half, half)};
}

static Caps caps_of(ViewLayer layer, Plane plane, CapFilter filter) {
    Stage stage =
        staging_resolve(&(View){.layers = &layer, .layer_count = 1, .clip = &plane, .clip_count = 1});
    IndexRange all = {0, layer.scene->node_count - 1};
    return caps_cut(&stage, 0, &stage.layers[0].shown, (IndexSet){&all, 1}, filter, staging_arena());
}

/* Measured from the triangles, which must lie in the plane and face its way. */
static double capped_area(ViewLayer layer, Plane plane) {
    Caps caps = caps_of(layer, plane, (CapFilter){0});
    double total = 0, astray = 0;
    for (const Cap *cap = caps.caps; cap < caps.caps + caps.count; cap++) {
        double area = 0;
        for (const Vec3 *at = cap->corners; at < cap->corners + 3 * cap->triangle_count; at += 3) {
            area += vec3_dot(plane.normal, vec3_cross(vec3_sub(at[1], at[0]), vec3_sub(at[2], at[0]))) / 2;
            astray = fmax(astray, fabs(plane_distance(plane, at[0])));
        }
        ck_assert_double_eq_tol(area, cap->area, 1e-6);
        total += area;
    }
    ck_assert_double_lt(astray, 1e-8);
    return total;
}

static double blocks_area(const Blocks *blocks, uint32_t mesh_count, Plane plane) {
    Draft *draft = draft_create(NULL);
    add_blocks(draft, blocks, mesh_count);
    return capped_area((ViewLayer){.scene = staging_scene(draft)}, plane);
}

START_TEST(a_plane_may_pass_through_corners_edges_and_faces) {
    Draft *draft = draft_create(NULL);
    shape_add_box(draft, &(ShapeDesc){.size = vec3(2, 2, 2)});
    shape_add(draft, SHAPE_TUBE, &(ShapeDesc){.center = vec3(5, 0, 0)});
    ViewLayer layer = {.scene = staging_scene(draft)};
    Vec3 corner = vec3_normalize(vec3(1, 1, 1));
    ck_assert_double_eq_tol(capped_area(layer, level), 4, 1e-6);
    ck_assert_double_eq_tol(capped_area(layer, (Plane){vec3_normalize(vec3(0, 1, 1)), 0}), 4 * sqrt(2), 1e-6);
    ck_assert_double_eq_tol(capped_area(layer, (Plane){corner, 0}), 3 * sqrt(3), 1e-6);
    ck_assert_double_eq_tol(capped_area(layer, (Plane){corner, 1 / sqrt(3)}), 2 * sqrt(3), 1e-6);
    ck_assert(capped_area(layer, (Plane){corner, sqrt(3)}) == 0);
    ck_assert(capped_area(layer, (Plane){level.normal, 1}) == 0);
    ck_assert(capped_area(layer, (Plane){level.normal, -1}) == 0);
}

START_TEST(holes_stay_open_and_overlaps_are_covered_in_any_winding) {
    const unsigned windings[][2] = {{0, 63}, {63, 0}, {5, 34}};
    for (size_t i = 0; i < COUNT_OF(windings); i++) {
        Blocks hollow = {0};
        add_block(&hollow, cube(0, 2), windings[i][0]);
        add_block(&hollow, cube(0.25, 1), windings[i][1]);
        ck_assert_double_eq_tol(blocks_area(&hollow, 1, level), 16 - 4, 1e-5);
        ck_assert_double_eq_tol(blocks_area(&hollow, 12, level), 16 - 4, 1e-5);

        Blocks joined = {0};
        add_block(&joined, cube(0, 2), windings[i][0]);
        add_block(&joined, cube(2, 1), windings[i][0]);
        add_block(&joined, cube(-2.5, 0.5), windings[i][1]);
        ck_assert_double_eq_tol(blocks_area(&joined, 1, level), 16 + 2 + 1, 1e-5);
        ck_assert_double_eq_tol(blocks_area(&joined, 3, level), 16 + 2 + 1, 1e-5);
    }
}

START_TEST(cracks_do_not_make_a_solid_hollow_but_a_missing_face_does) {
    Blocks blocks = {0};
    add_block(&blocks, cube(0, 2), 0);
    add_block(&blocks, cube(0.25, 1), 63);
    Blocks cracked = blocks;
    Random random = {9};
    for (uint32_t i = 0; i < 3 * cracked.vertex_count; i++)
        cracked.positions[i] += (float)random_between(&random, -1e-4, 1e-4);
    ck_assert_double_eq_tol(blocks_area(&cracked, 1, level), 16 - 4, 0.01);
    ck_assert_double_eq_tol(blocks_area(&cracked, 4, level), 16 - 4, 0.01);
    blocks.vertex_count = 30;
    ck_assert(blocks_area(&blocks, 1, (Plane){vec3(0, 0, 1), 0}) == 0);
}

START_TEST(mirrored_moved_and_far_parts_are_cut_like_any_other) {
    Random random = {2};
    Draft *draft = draft_create(NULL);
    for (int i = 0; i < 6; i++) {
        Affine turn = affine_rotation(vec3(1, i, 2), random_between(&random, 0, 6));
        turn.origin = vec3(6e6 + 3 * i, 0, 0);
        shape_add_sphere(
            draft, &(ShapeDesc){.size = vec3(i % 2 ? -2 : 2, 2, 2), .transform = &turn, .segments = 96});
    }
    ViewLayer layer = {.scene = staging_scene(draft)};
    ck_assert_double_eq_tol(capped_area(layer, (Plane){level.normal, 0.6}), 6 * M_PI * 0.64, 0.05);
    Affine flip = {{vec3(1, 0, 0), vec3(0, -1, 0), vec3(0, 0, 1)}, vec3(0, 10, 0)};
    layer = (ViewLayer){.scene = layer.scene,
                        STYLES({RANGES({2, 3}), {.named = STYLE_TRANSFORM, .transform = {flip, false}}})};
    ck_assert_double_eq_tol(capped_area(layer, level), 4 * M_PI, 0.05);
    ck_assert_double_eq_tol(capped_area(layer, (Plane){level.normal, 10}), 2 * M_PI, 0.05);
}

static bool holds_origin(const void *context, Box bounds) {
    (void)context;
    return box_contains(bounds, (Box){vec3(0, 0, 0), vec3(0, 0, 0)});
}

START_TEST(a_filter_keeps_a_cap_whose_middle_it_wants) {
    Draft *draft = draft_create(NULL);
    shape_add_sphere(draft, &(ShapeDesc){.segments = 200});
    shape_add_box(draft, &(ShapeDesc){.center = vec3(3, 0, 0)});
    ViewLayer layer = {.scene = staging_scene(draft)};
    Caps all = caps_of(layer, level, (CapFilter){0}),
         some = caps_of(layer, level, (CapFilter){holds_origin, NULL});
    ck_assert(all.count == 2 && some.count == 1 && some.caps[0].area == all.caps[0].area);
}

static bool outer_is_capped(Vec3 size, bool hollow, ShapeDesc inner, bool inner_shown) {
    Draft *draft = draft_create(NULL);
    Blocks blocks = {0};
    add_block(&blocks, (Box){vec3_scale(size, -0.5), vec3_scale(size, 0.5)}, 0);
    if (hollow)
        add_block(&blocks, (Box){vec3_scale(size, -0.45), vec3_scale(size, 0.45)}, 63);
    add_blocks(draft, &blocks, 1);
    shape_add_cylinder(draft, &inner);
    const Scene *scene = staging_scene(draft);
    Caps caps = caps_of(
        (ViewLayer){.scene = scene, STYLES({NODE(2), {.named = STYLE_VISIBLE, .visible = inner_shown}})},
        level, (CapFilter){0});
    return caps.count > 0 && scene->items[caps.caps[0].item].node == 1;
}

START_TEST(only_a_solid_with_a_sizeable_part_buried_in_it_goes_without_a_cap) {
    const Vec3 casing = vec3(4, 4, 4), wall = vec3(5, 3, 0.2), column = vec3(0.3, 3, 0.3);
    ShapeDesc gear = {.center = vec3(0, -1, 0)};
    ck_assert(!outer_is_capped(casing, false, gear, true));
    ck_assert(!outer_is_capped(casing, false, (ShapeDesc){.center = vec3(0, -1.5, 0)}, true));
    ck_assert(outer_is_capped(casing, false, gear, false));
    ck_assert(outer_is_capped(casing, true, gear, true));
    ck_assert(outer_is_capped(casing, false, (ShapeDesc){.center = vec3(0, 1, 0)}, true));
    ck_assert(outer_is_capped(casing, false, (ShapeDesc){.center = vec3(0, 0, 0)}, true));
    ck_assert(outer_is_capped(casing, false, (ShapeDesc){.center = vec3(0, -2, 0)}, true));
    ck_assert(outer_is_capped(wall, false,
                              (ShapeDesc){.center = vec3(0, -0.7, 0), .size = vec3(0.04, 1.2, 0.04)}, true));
    ck_assert(outer_is_capped(wall, false,
                              (ShapeDesc){.center = vec3(0, -0.7, 0), .size = vec3(0.08, 0.08, 0.08)}, true));
    ck_assert(outer_is_capped(column, false,
                              (ShapeDesc){.center = vec3(0, -0.7, 0), .size = vec3(0.025, 1, 0.025)}, true));
}

Suite *test_suite(void) {
    return SUITE_OF("caps", a_plane_may_pass_through_corners_edges_and_faces,
                    holes_stay_open_and_overlaps_are_covered_in_any_winding,
                    cracks_do_not_make_a_solid_hollow_but_a_missing_face_does,
                    mirrored_moved_and_far_parts_are_cut_like_any_other,
                    a_filter_keeps_a_cap_whose_middle_it_wants,
                    only_a_solid_with_a_sizeable_part_buried_in_it_goes_without_a_cap);
}
