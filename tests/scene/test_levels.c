#include "scene/base/random.h"
#include "tests/scene/unpack.h"
#include "tests/support/shapes.h"
#include "tests/support/suite.h"

enum {
    SAMPLES = 120,
    OFTEN = 8 /* placements that earn a mesh the finer levels */
};

static Triangles level_of(const Scene *scene, uint32_t piece, uint32_t level) {
    Triangles triangles = {0};
    unpack_piece(scene, piece, level, NULL, &triangles);
    return triangles;
}

/* Over corners, points on sides and points inside. */
static double sampled_distance(const Triangles *from, const Triangles *to, Random *random) {
    double greatest = 0;
    for (int i = 0; i < SAMPLES; i++) {
        const Vec3 *at = from->items[random_below(random, (uint32_t)from->count)].corners;
        double u = i % 3 < 1 ? 0 : random_between(random, 0, 1);
        double v = i % 3 < 2 ? 0 : random_between(random, 0, 1 - u);
        Vec3 point = vec3_add_scaled(vec3_add_scaled(vec3_scale(at[0], 1 - u - v), at[1], u), at[2], v);
        greatest = fmax(greatest, triangles_distance(to, point));
    }
    return greatest;
}

static bool normals_face_forward(const Triangles *triangles) {
    bool forward = true;
    for (size_t i = 0; i < 3 * triangles->count; i++)
        forward &=
            vec3_dot(triangles->items[i / 3].normals[i % 3], triangle_facing(&triangles->items[i / 3])) >= 0;
    return forward;
}

/* Returns the coarsest level. */
static Triangles assert_levels_are_honest(const Scene *scene, uint32_t index) {
    const ScenePiece *piece = &scene->pieces[index];
    Random random = {index};
    Triangles original = level_of(scene, index, 0);
    size_t before = original.count;
    for (uint32_t level = 1; level < piece->level_count; level++) {
        Triangles coarse = level_of(scene, index, level);
        ck_assert_uint_le(coarse.count, before * 7 / 10);
        ck_assert_float_gt(piece->levels[level].error, piece->levels[level - 1].error);
        ck_assert_double_le(sampled_distance(&original, &coarse, &random), piece->levels[level].error);
        ck_assert_double_le(sampled_distance(&coarse, &original, &random), piece->levels[level].error);
        ck_assert(normals_face_forward(&coarse));
        if (piece->flags & PIECE_CLOSED)
            ck_assert(triangles_are_closed(&coarse) && triangles_volume(&coarse) > 0);
        before = coarse.count;
        free(coarse.items);
    }
    free(original.items);
    return level_of(scene, index, PIECE_MAX_LEVELS);
}

/* The area that closed, convex triangles cover when seen along `direction`. */
static double silhouette(const Triangles *triangles, Vec3 direction) {
    double area = 0;
    for (size_t i = 0; i < triangles->count; i++) {
        const Vec3 *at = triangles->items[i].corners;
        area += fabs(vec3_dot(vec3_cross(vec3_sub(at[1], at[0]), vec3_sub(at[2], at[0])), direction)) / 4;
    }
    return area;
}

START_TEST(pipes_and_plates_go_coarse_and_keep_their_silhouette) {
    const Vec3 sizes[] = {vec3(0.05, 30, 0.05), vec3(1, 1, 1), vec3(1, 0.04, 1)};
    for (int i = 0; i < 12; i++) {
        Triangles original = {0};
        triangles_add_shape(&original, i < 6 ? SHAPE_CYLINDER : SHAPE_TUBE, 17, sizes[i % 3], vec3(0, 0, 0));
        Draft *draft = draft_create(NULL);
        triangles_place(draft, DRAFT_ROOT, &original, i % 6 < 3 ? 1 : OFTEN);
        const Scene *scene = shapes_build(draft);
        Triangles coarsest = assert_levels_are_honest(scene, 0);
        ck_assert_msg(coarsest.count <= (i < 6 ? 12 : 20), "case %d keeps %zu triangles", i, coarsest.count);
        for (int step = 0; step < 12; step++) {
            Vec3 direction = vec3(sin(step * M_PI / 12), 0, cos(step * M_PI / 12));
            double kept = silhouette(&coarsest, direction) / silhouette(&original, direction);
            ck_assert_msg(kept > 0.5, "case %d keeps %g of its silhouette", i, kept);
        }
        free(coarsest.items);
        free(original.items);
        scene_release(scene);
    }
}

START_TEST(errors_bound_the_deviation_of_random_assemblies) {
    Random random = {3};
    for (int round = 0; round < 8; round++) {
        Triangles parts = {0};
        for (int i = 0; i < 6; i++) {
            Vec3 size = vec3(1, 1, 1);
            Vec3 center;
            for (int axis = 0; axis < 3; axis++) {
                size.at[axis] = exp(random_between(&random, -3, 1));
                center.at[axis] = random_between(&random, -1, 1);
            }
            triangles_add_shape(&parts, (int)random_below(&random, SHAPE_KIND_COUNT), 14, size, center);
        }
        const Scene *scene = triangles_build(&parts, round % 2 ? 1 : OFTEN);
        ck_assert_uint_ge(scene->pieces[0].level_count, 2);
        free(assert_levels_are_honest(scene, 0).items);
        scene_release(scene);
    }
}

START_TEST(the_error_of_a_sphere_is_not_much_overstated) {
    Triangles sphere = {0};
    triangles_add_shape(&sphere, SHAPE_SPHERE, 32, vec3(2, 2, 2), vec3(0, 0, 0));
    const Scene *scene = triangles_build(&sphere, OFTEN);
    ck_assert_uint_ge(scene->pieces[0].level_count, 5);
    for (uint32_t level = 2; level < scene->pieces[0].level_count; level++) {
        Triangles coarse = level_of(scene, 0, level);
        double deepest = 1 - triangles_distance(&coarse, vec3(0, 0, 0));
        ck_assert_double_lt(scene->pieces[0].levels[level].error, 1.2 * deepest);
        free(coarse.items);
    }
    free(assert_levels_are_honest(scene, 0).items);
    scene_release(scene);
}

START_TEST(bolts_go_when_the_error_covers_them_and_a_thin_stem_stays) {
    Triangles valve = {0};
    triangles_add_shape(&valve, SHAPE_CYLINDER, 24, vec3(1, 0.6, 1), vec3(0, 0, 0));
    triangles_add_shape(&valve, SHAPE_CYLINDER, 12, vec3(0.02, 6, 0.02), vec3(0, 3, 0));
    for (int i = 0; i < 12; i++)
        triangles_add_shape(&valve, SHAPE_CYLINDER, 6, vec3(0.05, 0.05, 0.05),
                            vec3(0.4 * sin(i), 0.32, 0.4 * cos(i)));
    const Scene *scene = triangles_build(&valve, OFTEN);
    Triangles coarsest = assert_levels_are_honest(scene, 0);
    ck_assert_uint_le(coarsest.count, 24);
    ck_assert_double_lt(triangles_distance(&coarsest, vec3(0, 6, 0)), 0.02);
    free(coarsest.items);
    scene_release(scene);
}

START_TEST(pieces_meet_without_cracks_at_any_mix_of_levels) {
    Triangles sphere = {0};
    triangles_add_shape(&sphere, SHAPE_SPHERE, 110, vec3(2, 2, 2), vec3(0, 0, 0));
    const Scene *scene = triangles_build(&sphere, 1);
    ck_assert(scene->piece_count > 2 && scene->pieces[0].level_count > 2);
    for (uint32_t round = 0; round < 4; round++) {
        Triangles mix = {0};
        for (uint32_t piece = 0; piece < scene->piece_count; piece++)
            unpack_piece(scene, piece, (piece + round) % 4, NULL, &mix);
        ck_assert(mix.count < scene->triangles && triangles_are_closed(&mix));
        free(mix.items);
    }
    scene_release(scene);
}

START_TEST(a_stretched_instance_has_errors_of_its_own_proportions) {
    Draft *draft = draft_create(NULL);
    shape_add_cylinder(draft, &(ShapeDesc){.size = vec3(0.1, 20, 0.1)});
    const Scene *scene = shapes_build(draft);
    const ScenePiece *piece = &scene->pieces[0];
    ck_assert_uint_gt(piece->level_count, 1);
    ck_assert_float_lt(piece->levels[piece->level_count - 1].error * scene->items[0].scale, 0.1F);
    scene_release(scene);
}

static uint32_t levels_when_dressed(bool textured, bool painted) {
    Draft *draft = draft_create(NULL);
    shape_add_mesh(draft, SHAPE_SPHERE, 0);
    DraftMesh mesh = draft->meshes.items[0];
    Color *colors = memory_zeroed(mesh.vertex_count, sizeof *colors);
    for (uint32_t i = 0; i < mesh.vertex_count; i++)
        colors[i] = (Color){painted && i < 30 ? 0 : 200, 0, 0, 255};
    mesh.colors = colors;
    Material material = material_default();
    if (textured)
        material.texture = draft_add_texture(draft, &(DraftTexture){1, 1, colors});
    draft_place(draft, &(DraftPlacement){0, draft_add_mesh(draft, &mesh),
                                         draft_add_material(draft, &material), NULL});
    const Scene *scene = shapes_build(draft);
    const ScenePiece *piece = &scene->pieces[0];
    uint32_t levels = piece->level_count;
    ck_assert_int_eq((piece->flags & PIECE_HAS_UVS) != 0, textured);
    const Color *packed = scene_patch_data(scene, piece, &scene->patches[scene->patch_count - 1]).colors;
    ck_assert(packed && packed[0].r == 200);
    scene_release(scene);
    free(colors);
    return levels;
}

START_TEST(textures_and_colour_borders_are_never_simplified) {
    ck_assert_uint_gt(levels_when_dressed(false, false), 1);
    ck_assert_uint_eq(levels_when_dressed(true, false), 1);
    ck_assert_uint_eq(levels_when_dressed(false, true), 1);
}

Suite *test_suite(void) {
    return SUITE_OF("levels", pipes_and_plates_go_coarse_and_keep_their_silhouette,
                    errors_bound_the_deviation_of_random_assemblies,
                    the_error_of_a_sphere_is_not_much_overstated,
                    bolts_go_when_the_error_covers_them_and_a_thin_stem_stays,
                    pieces_meet_without_cracks_at_any_mix_of_levels,
                    a_stretched_instance_has_errors_of_its_own_proportions,
                    textures_and_colour_borders_are_never_simplified);
}
