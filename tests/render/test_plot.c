/* Small triangles are plotted and large ones drawn by GL, and no picture shows which was which. */
#include <stdio.h>

#include "render/geometry/plot.h"
#include "scene/base/random.h"
#include "tests/appearance/booth.h"

enum {
    LINES = 40, /* of the patchwork, each way */
    SIDE = 500  /* of a picture, in pixels */
};

/* A square in the plane z = 0, 200 across, whose cells range from far under a pixel to a hundred wide. */
static void add_patchwork(uint64_t seed) {
    Random random = {seed};
    float lines[2][LINES];
    for (int axis = 0; axis < 2; axis++) {
        lines[axis][1] = -8;
        for (int i = 2; i < LINES - 1; i++)
            lines[axis][i] = lines[axis][i - 1] + (float)(i % 3 ? exp(random_between(&random, -9, -1)) : 1.3);
        lines[axis][0] = -100;
        lines[axis][LINES - 1] = 100;
    }
    static const int CORNERS[6][2] = {{0, 0}, {1, 0}, {1, 1}, {0, 0}, {1, 1}, {0, 1}};
    static float positions[(LINES - 1) * (LINES - 1) * 6][3];
    for (size_t i = 0; i < COUNT_OF(positions); i++) {
        positions[i][0] = lines[0][i / 6 % (LINES - 1) + CORNERS[i % 6][0]];
        positions[i][1] = lines[1][i / 6 / (LINES - 1) + CORNERS[i % 6][1]];
    }
    Draft *draft = draft_create(NULL);
    uint32_t mesh =
        draft_add_mesh(draft, &(DraftMesh){.vertex_count = COUNT_OF(positions), .positions = positions[0]});
    draft_place(draft, &(DraftPlacement){draft_add_node(draft, &(DraftNodeDesc){0}), mesh,
                                         shape_add_material(draft, (Color){90, 140, 200, 255}), NULL});
    booth_add(draft);
}

/* It sees nothing but the patchwork, whose middle cells are some 2,000 pixels each. */
static const char *slanted_camera(Random *random) {
    return arena_printf(staging_arena(),
                        "'width':%d,'height':%d,'detail':'full','camera':{'position':[%f,%f,10],'target':[0,"
                        "0,0],'up':[%f,1,0]}",
                        SIDE - 1, SIDE, random_between(random, -5, 5), random_between(random, -5, 5),
                        random_between(random, -2, 2));
}

START_TEST(no_gap_opens_between_triangles_of_any_sizes) {
    add_patchwork(1);
    Random random = {1};
    for (int i = 0; i < 12; i++) {
        Shot shot = booth_draw("%s,'output':'ids','format':'raw'", slanted_camera(&random));
        ck_assert_int_eq(shot_count(shot, 1), (SIDE - 1) * SIDE);
    }
}

START_TEST(a_flat_face_has_one_color) {
    add_patchwork(2);
    Random random = {2};
    for (int i = 0; i < 4; i++) {
        Shot shot = booth_draw("%s,'quality':'%s'", slanted_camera(&random), i % 2 ? "medium" : "low");
        int unlike = 0;
        for (size_t k = 0; k < image_pixel_count(&shot.image); k++)
            unlike += colors_gap(shot.image.pixels[k], shot.image.pixels[0]) > 0;
        ck_assert_int_eq(unlike, 0);
    }
}

START_TEST(a_lamp_lights_it_as_it_does_one_quad) {
    Random random = {3};
    const char *view =
        arena_printf(staging_arena(), "%s,'lights':[{'type':'point','position':[1,2,3],'intensity':2}]",
                     slanted_camera(&random));
    add_patchwork(3);
    Shot patchwork = booth_draw("%s", view);
    booth_clear();
    Draft *draft = draft_create(NULL);
    shape_add_quad(draft, &(ShapeDesc){.size = vec3(200, 200, 1), .color = {90, 140, 200, 255}});
    booth_add(draft);
    Shot quad = booth_draw("%s", view);
    ck_assert_int_gt(colors_gap(quad.image.pixels[0], image_at(&quad.image, SIDE / 2, SIDE / 2)), 30);
    ck_assert_int_le(shots_gap(patchwork, quad), 1);
}

static Dashes plot_first_patch(Plotter *plotter, const Scene *scene, uint32_t round,
                               const Surfaces *surfaces) {
    Random random = {round};
    SieveSetup setup = {.focal = 60,
                        .center = {30, 20},
                        .near = 0.01F,
                        .orthographic = round % 5 == 0,
                        .keep_small = true,
                        .scissor = {3, 2, 58, 37}};
    for (int i = 0; i < 12; i++)
        setup.to_view[i / 3][i % 3] = (float)random_between(&random, -1, i == 11 ? 9 : 1);
    const ScenePiece *piece = &scene->pieces[round % scene->piece_count];
    const ScenePatch *patch = &scene->patches[piece->levels[0].patches.first];
    PatchData data = scene_patch_data(scene, piece, patch);
    Projected projected;
    uint8_t kept[PATCH_MAX_PRIMITIVES];
    sieve_portable.project(&setup, &data, patch->vertex_count, &projected);
    int count = sieve_portable.sift(&setup, &data, patch->primitive_count, &projected, kept);
    Dashes dashes = {0};
    plotter(&(Plot){&setup, &(Pyramid){0}, surfaces, &data, &projected, (const float(*)[3])setup.to_view,
                    .id = 1, .lift = round % 16},
            kept, count, &dashes);
    return dashes;
}

START_TEST(the_vector_plotter_gives_the_bits_of_the_portable_one) {
    if (plotter_fastest() == plot_portably) {
        puts("SKIP: this processor has no AVX2");
        return;
    }
    const Scene *scene = booth_add(shapes_random_draft(1, 100));
    const unsigned details[] = {PLANE_NORMALS, PLANE_LIGHTS, PLANE_TRIANGLES};
    Surfaces surfaces = {0};
    size_t total = 0;
    for (uint32_t round = 0; round < 600; round++) {
        surfaces_reset(&surfaces, 61, 40, PLANE_IDS | details[round % 3]);
        Dashes portable = plot_first_patch(plot_portably, scene, round, &surfaces);
        Dashes fastest = plot_first_patch(plotter_fastest(), scene, round, &surfaces);
        ck_assert_uint_eq(fastest.count, portable.count);
        ck_assert(!portable.count ||
                  memcmp((void *)fastest.items, (void *)portable.items, portable.count * sizeof(Dash)) == 0);
        total += portable.count;
        ARRAY_FREE(portable);
        ARRAY_FREE(fastest);
    }
    surfaces_free(&surfaces);
    ck_assert_uint_gt(total, 5000);
}

Suite *test_suite(void) {
    return SUITE_OF("plot", no_gap_opens_between_triangles_of_any_sizes, a_flat_face_has_one_color,
                    a_lamp_lights_it_as_it_does_one_quad,
                    the_vector_plotter_gives_the_bits_of_the_portable_one);
}
