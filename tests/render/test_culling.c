/* Work follows what is highlighted and what is seen, and nothing that should show is lost to that. */
#include <stdio.h>

#include "render/geometry/sieve.h"
#include "scene/base/random.h"
#include "scene/demo/demo.h"
#include "tests/appearance/booth.h"

static const Scene *add_plant(void) {
    Draft *draft = draft_create(NULL);
    demo_generate(draft, &(DemoDesc){.triangles = DEMO_DEFAULT_TRIANGLES});
    return booth_add(draft);
}

START_TEST(a_small_part_of_the_plant_touches_a_handful_of_sectors) {
    add_plant();
    const char *view = "'width':640,'height':360,'camera':{},'highlight':[{'name':'Area 10/P-101A/Motor'}]";
    Report culled = booth_draw("%s", view).report;
    ck_assert_uint_ge(culled.sectors_total, 200);
    ck_assert(culled.sectors_highlighted >= 1 && culled.sectors_highlighted <= 5);

    Report hidden = booth_draw("%s,'context':'hide'", view).report;
    ck_assert_uint_le(hidden.sectors_drawn, 5);
    Report simplified = booth_draw("'width':640,'height':360,'camera':{}").report;
    ck_assert_uint_lt(simplified.triangles_drawn, DEMO_DEFAULT_TRIANGLES / 10);
}

START_TEST(what_a_wall_hides_is_not_drawn) {
    Draft *draft = draft_create(NULL);
    shape_add_box(draft, &(ShapeDesc){.center = vec3(0, 0, 8), .size = vec3(40, 40, 1)});
    for (int i = 0; i < 2000; i++) {
        int column = i % 20, row = i / 20 % 10, layer = i / 200;
        shape_add_sphere(draft,
                         &(ShapeDesc){.center = vec3(column - 9.5, row - 4.5, -layer), .segments = 24});
    }
    booth_add(draft);
    Report open = booth_draw("'width':1280,'height':720,'styles':[{'select':[1],'visible':false}]").report;
    Report walled = booth_draw("'width':1280,'height':720").report;
    ck_assert_uint_lt(walled.triangles_drawn * 5, open.triangles_drawn);
    ck_assert_uint_lt(walled.sectors_drawn * 3, walled.sectors_total);
}

static int count_unlike(Shot shot, Color color) {
    int count = 0;
    for (size_t i = 0; i < image_pixel_count(&shot.image); i++)
        count += colors_gap(shot.image.pixels[i], color) > 0;
    return count;
}

START_TEST(thin_pipes_keep_their_pixels_when_simplified) {
    Draft *draft = draft_create(NULL);
    Affine slant = affine_rotation(vec3(0, 0, 1), 0.3);
    for (int i = 0; i < 30; i++)
        shape_add_cylinder(draft, &(ShapeDesc){.center = vec3(i * 0.5 - 7, 0, 0),
                                               .size = vec3(0.06, 8, 0.06),
                                               .transform = &slant,
                                               .segments = 48});
    booth_add(draft);
    int full = count_unlike(booth_draw("'detail':'full'"), WHITE);
    ck_assert_int_gt(full, 1000);
    ck_assert_int_gt(count_unlike(booth_draw("'detail':'auto'"), WHITE), full * 7 / 10);
}

START_TEST(a_highlighted_part_between_pixel_centres_still_shows) {
    Draft *draft = draft_create(NULL);
    shape_add_box(draft, &(ShapeDesc){.center = vec3(2, 1, 0), .size = vec3(0.01, 0.01, 0.01)});
    booth_add(draft);
    ck_assert_int_eq(count_unlike(booth_draw("'highlight':[]"), WHITE), 0);
    Shot shot = booth_draw("'highlight':[1]");
    ck_assert(shot_at(shot, 2, 1).r > 150 && shot_at(shot, 2, 1).b < 80);
    ck_assert(count_unlike(shot, WHITE) >= 9 && count_unlike(shot, WHITE) <= 50);
}

static int sift_with(const Sieve *sieve, const SieveSetup *setup, const Scene *scene, const ScenePiece *piece,
                     Projected *projected, uint8_t *kept) {
    const ScenePatch *patch = &scene->patches[piece->levels[0].patches.first];
    PatchData data = scene_patch_data(scene, piece, patch);
    sieve->project(setup, &data, patch->vertex_count, projected);
    for (int i = 0; i < PATCH_MAX_VERTICES; i++)
        if (i >= patch->vertex_count || isnan(projected->u[i]))
            projected->x[i] = projected->y[i] = projected->z[i] = projected->u[i] = projected->v[i] = NAN;
    return sieve->sift(setup, &data, patch->primitive_count, projected, kept);
}

START_TEST(the_vector_sieve_gives_the_bits_of_the_portable_one) {
    if (!sieve_avx2()) {
        puts("SKIP: this processor has no AVX2");
        return;
    }
    const Scene *scene = booth_add(shapes_random_draft(1, 100));
    Random random = {1};
    int total = 0;
    for (uint32_t round = 0; round < 2000; round++) {
        SieveSetup setup = {.focal = 30,
                            .center = {20, 15},
                            .near = 0.01F,
                            .orthographic = round % 5 == 0,
                            .facing = round % 2 ? 1 : -1,
                            .backs = round % 3 == 0,
                            .keep_small = round % 7 == 0,
                            .scissor = {3, 2, 30, 25}};
        for (int i = 0; i < 12; i++)
            setup.to_view[i / 3][i % 3] = (float)random_between(&random, -1, i == 11 ? 9 : 1);
        Projected projected[2];
        uint8_t kept[2][PATCH_MAX_PRIMITIVES];
        const ScenePiece *piece = &scene->pieces[round % scene->piece_count];
        int count = sift_with(&sieve_portable, &setup, scene, piece, &projected[0], kept[0]);
        ck_assert_int_eq(sift_with(sieve_avx2(), &setup, scene, piece, &projected[1], kept[1]), count);
        ck_assert_mem_eq(kept[0], kept[1], (size_t)count);
        ck_assert_mem_eq(&projected[0], &projected[1], sizeof *projected);
        total += count;
    }
    ck_assert_int_gt(total, 2000);
}

Suite *test_suite(void) {
    return SUITE_OF("culling", a_small_part_of_the_plant_touches_a_handful_of_sectors,
                    what_a_wall_hides_is_not_drawn, thin_pipes_keep_their_pixels_when_simplified,
                    a_highlighted_part_between_pixel_centres_still_shows,
                    the_vector_sieve_gives_the_bits_of_the_portable_one);
}
