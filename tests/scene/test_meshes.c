#include "tests/scene/unpack.h"
#include "tests/support/shapes.h"
#include "tests/support/suite.h"

typedef struct Verdict {
    bool closed, solid;
    double volume;
} Verdict;

/* A negative size along one axis turns the box inside out. */
static void add_box(Triangles *triangles, Vec3 size, Vec3 center) {
    triangles_add_shape(triangles, SHAPE_BOX, 0, size, center);
}

static void assert_verdict(Triangles *triangles, Verdict expected) {
    const Scene *scene = triangles_build(triangles, 1);
    for (uint32_t i = 0; i < scene->item_count; i++) {
        ck_assert_int_eq((scene->pieces[scene->items[i].piece].flags & PIECE_CLOSED) != 0, expected.closed);
        ck_assert_int_eq((scene->items[i].flags & ITEM_SOLID) != 0, expected.solid);
    }
    Triangles packed = unpack_node(scene, 0);
    if (expected.closed)
        ck_assert_double_eq_tol(triangles_volume(&packed), expected.volume, 1e-5);
    free(packed.items);
    scene_release(scene);
}

static void reverse(Triangle *triangle) {
    Vec3 first = triangle->corners[0];
    triangle->corners[0] = triangle->corners[1];
    triangle->corners[1] = first;
}

START_TEST(a_box_is_closed_until_a_triangle_is_missing_or_reversed) {
    Triangles box = {0};
    add_box(&box, vec3(1, 2, 3), vec3(0, 0, 0));
    ARRAY_PUSH(box, (Triangle){.corners = {box.items[0].corners[0], box.items[0].corners[1],
                                           box.items[0].corners[1]}});
    assert_verdict(&box, (Verdict){true, true, 6});
    add_box(&box, vec3(1, 2, 3), vec3(0, 0, 0));
    box.count--;
    assert_verdict(&box, (Verdict){0});
    add_box(&box, vec3(1, 2, 3), vec3(0, 0, 0));
    reverse(&box.items[4]);
    assert_verdict(&box, (Verdict){.solid = true});
}

START_TEST(a_wholly_inverted_mesh_is_turned_outwards) {
    Triangles boxes = {0};
    add_box(&boxes, vec3(-1, 2, 3), vec3(0, 0, 0));
    add_box(&boxes, vec3(-1, 1, 1), vec3(4, 0, 0));
    assert_verdict(&boxes, (Verdict){true, true, 7});
}

START_TEST(an_inverted_component_must_be_a_cavity) {
    const struct {
        Vec3 center;
        bool closed;
    } cases[] = {{vec3(0.25, 0, 0), true},   {vec3(6, 0, 0), false},     {vec3(1.75, 0, 0), false},
                 {vec3(-1.75, 0, 0), false}, {vec3(0, 0, 1.875), false}, {vec3(2.5, 2.5, 2.5), false},
                 {vec3(2.5, 0, 0), false}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Triangles boxes = {0};
        add_box(&boxes, vec3(4, 4, 4), vec3(0, 0, 0));
        add_box(&boxes, vec3(-1, 1, 1), cases[i].center);
        assert_verdict(&boxes, (Verdict){cases[i].closed, true, 63});
    }
}

START_TEST(bodies_that_share_an_edge_or_a_face_are_judged_each) {
    for (int i = 0; i < 4; i++) {
        bool inverted = i % 2;
        Triangles boxes = {0};
        add_box(&boxes, vec3(2, 1, 1), vec3(-1, 0, 0));
        add_box(&boxes, vec3(inverted ? -1 : 1, 1, 1), vec3(0.5, i / 2 ? 1 : 0, 0));
        assert_verdict(&boxes, (Verdict){!inverted, true, 3});
    }
}

START_TEST(a_sheet_with_two_faces_is_no_solid) {
    Triangles sheet = {0};
    triangles_add_shape(&sheet, SHAPE_QUAD, 0, vec3(1, 1, 1), vec3(0, 0, 0));
    triangles_add_shape(&sheet, SHAPE_QUAD, 0, vec3(-1, 1, 1), vec3(0, 0, 0));
    assert_verdict(&sheet, (Verdict){0});
}

START_TEST(the_meshes_of_a_node_can_close_one_another) {
    for (size_t faces = 5; faces <= 6; faces++) {
        Triangles box = {0};
        add_box(&box, vec3(1, 2, 3), vec3(100, 0, 0));
        Draft *draft = draft_create(NULL);
        for (size_t i = 0; i < faces; i++)
            triangles_place(draft, DRAFT_ROOT, &(Triangles){box.items + 2 * i, 2, 2}, 1);
        const Scene *scene = shapes_build(draft);
        for (uint32_t i = 0; i < scene->item_count; i++)
            ck_assert((scene->items[i].flags & ITEM_SOLID) == (faces == 6 ? ITEM_SOLID : 0) &&
                      scene->pieces[i].flags == 0);
        free(box.items);
        scene_release(scene);
    }
}

START_TEST(made_normals_are_smooth_round_a_cylinder_and_sharp_at_its_caps) {
    Triangles cylinder = {0};
    triangles_add_shape(&cylinder, SHAPE_CYLINDER, 12, vec3(2, 6, 2), vec3(0, 0, 0));
    const Scene *scene = triangles_build(&cylinder, 1);
    Triangles packed = unpack_node(scene, 0);
    for (size_t i = 0; i < 3 * packed.count; i++) {
        const Triangle *triangle = &packed.items[i / 3];
        Vec3 facing = triangle_facing(triangle);
        Vec3 at = triangle->corners[i % 3];
        Vec3 expected = fabs(facing.y) > 0.5 ? facing : vec3(at.x, 0, at.z);
        ck_assert_double_lt(vec3_length(vec3_sub(triangle->normals[i % 3], expected)), 0.01);
    }
    ck_assert_uint_eq(scene->patches[0].vertex_count, 48);
    free(packed.items);
    scene_release(scene);
}

START_TEST(a_large_face_stays_flat_beside_a_fillet) {
    Triangles strip = {0};
    Vec3 from = vec3(-10, 1, 0);
    for (int step = 0; step <= 4; step++) {
        Vec3 to = vec3(sin(step * M_PI / 8), cos(step * M_PI / 8), 0);
        ARRAY_PUSH(strip, (Triangle){.corners = {from, vec3(from.x, from.y, 5), to}});
        ARRAY_PUSH(strip, (Triangle){.corners = {to, vec3(from.x, from.y, 5), vec3(to.x, to.y, 5)}});
        from = to;
    }
    const Scene *scene = triangles_build(&strip, 1);
    Triangles packed = unpack_node(scene, 0);
    for (size_t i = 0; i < 3 * packed.count; i++) {
        Vec3 at = packed.items[i / 3].corners[i % 3];
        Vec3 expected = at.x <= 0 ? vec3(0, 1, 0) : vec3(at.x, at.y, 0);
        if (at.y > 0.1)
            ck_assert_double_lt(vec3_length(vec3_sub(packed.items[i / 3].normals[i % 3], expected)), 0.01);
    }
    free(packed.items);
    scene_release(scene);
}

START_TEST(useless_normals_are_made_anew_and_backward_ones_turned) {
    const float normals[] = {0, 0, 0, NAN, 1, 0, 0, -3, -4};
    Draft *draft = draft_create(NULL);
    DraftMesh mesh = {
        .vertex_count = 3, .positions = (float[]){0, 0, 0, 1, 0, 0, 0, 1, 0}, .normals = normals};
    draft_place(draft, &(DraftPlacement){0, draft_add_mesh(draft, &mesh), NO_INDEX, NULL});
    const Scene *scene = shapes_build(draft);
    Triangles packed = unpack_node(scene, 0);
    const Vec3 *made = packed.items[0].normals;
    ck_assert(made[0].z == 1 && made[1].z == 1 && fabs(made[2].y - 0.6) < 0.01 &&
              fabs(made[2].z - 0.8) < 0.01);
    free(packed.items);
    scene_release(scene);
}

static bool extent_holds(const Extent *extent, const PatchData *data, size_t vertex) {
    const double at[] = {data->x[vertex], data->y[vertex], data->z[vertex]};
    bool holds = true;
    for (int i = 0; i < 3; i++)
        holds &= fabs(at[i] - extent->center[i]) <= extent->half[i];
    return holds;
}

START_TEST(a_large_mesh_is_cut_into_compact_pieces_of_full_patches) {
    Triangles sphere = {0};
    triangles_add_shape(&sphere, SHAPE_SPHERE, 160, vec3(2, 2, 2), vec3(0, 0, 0));
    const Scene *scene = triangles_build(&sphere, 1);
    ck_assert_uint_ge(scene->piece_count, scene->triangles / 4096 + 1);
    ck_assert_uint_lt(scene->file_size, 30 * scene->triangles);
    uint64_t patches = 0;
    bool held = true;
    for (const ScenePiece *piece = scene->pieces; piece < scene->pieces + scene->piece_count; piece++) {
        patches += piece->levels[0].patches.count;
        for (uint32_t i = 0; i < piece->levels[0].patches.count; i++) {
            const ScenePatch *patch = &scene->patches[piece->levels[0].patches.first + i];
            PatchData data = scene_patch_data(scene, piece, patch);
            for (size_t vertex = 0; vertex < patch->vertex_count; vertex++)
                held &= extent_holds(&patch->extent, &data, vertex) &&
                        extent_holds(&piece->mesh_extent, &data, vertex);
        }
    }
    ck_assert(held);
    ck_assert_uint_gt(scene->triangles, 115 * patches);
    for (uint32_t i = 0; i < scene->item_count; i++)
        ck_assert_double_lt(vec3_length(box_size(scene_item_bounds(scene, i))), 2.6);
    scene_release(scene);
}

START_TEST(components_far_apart_get_a_piece_each) {
    Triangles boxes = {0};
    for (int i = 0; i < 6; i++)
        add_box(&boxes, vec3(1, 1, 1), vec3(i % 2 * 500 + i, 0, 0));
    const Scene *scene = triangles_build(&boxes, 1);
    ck_assert_uint_eq(scene->item_count, 2);
    ck_assert_double_eq(box_size(scene_item_bounds(scene, 0)).x, 5);
    scene_release(scene);
}

Suite *test_suite(void) {
    return SUITE_OF(
        "meshes", a_box_is_closed_until_a_triangle_is_missing_or_reversed,
        a_wholly_inverted_mesh_is_turned_outwards, an_inverted_component_must_be_a_cavity,
        bodies_that_share_an_edge_or_a_face_are_judged_each, a_sheet_with_two_faces_is_no_solid,
        the_meshes_of_a_node_can_close_one_another,
        made_normals_are_smooth_round_a_cylinder_and_sharp_at_its_caps,
        a_large_face_stays_flat_beside_a_fillet, useless_normals_are_made_anew_and_backward_ones_turned,
        a_large_mesh_is_cut_into_compact_pieces_of_full_patches, components_far_apart_get_a_piece_each);
}
