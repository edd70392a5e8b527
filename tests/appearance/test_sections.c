#include "tests/appearance/booth.h"

#define CUT_AT(z) "'clip':[{'point':[0,0," #z "],'normal':[0,0,1]}]"

static Hit hit_at(const char *members, double x, double y) {
    Hits hits = booth_pick("%s,'pixel':[%d,%d]", members, booth_column(x), booth_row(y));
    ck_assert_msg(hits.count == 1, "nothing at %g, %g for %s", x, y, members);
    return hits.hits[0];
}

START_TEST(planes_and_a_box_remove_what_lies_beyond_them) {
    Draft *draft = draft_create(NULL);
    shape_add_box(draft, &(ShapeDesc){.size = vec3(8, 8, 8)});
    booth_add(draft);
    const char *ids = "'output':'ids','format':'raw'";
    ck_assert_int_eq(shot_count(booth_draw("%s,'clip':[{'point':[1,0,0],'normal':[3,0,0]}]", ids), 1),
                     50 * 80);
    ck_assert_uint_eq(booth_part_at("'clip':[{'point':[0,1,0],'normal':[0,1,0]}]", 0, 2), BOOTH_MISS);
    ck_assert_uint_eq(booth_part_at("'highlight':1,'clip':[{'point':[0,1,0],'normal':[0,1,0]}]", 0, 2),
                      BOOTH_MISS);
    const char *box = "'clipBox':{'min':[-1,-2,-3],'max':[2,2,3]}";
    ck_assert_int_eq(shot_count(booth_draw("%s,%s", ids, box), 1), 30 * 40);
    ck_assert_double_eq_tol(hit_at(box, 0, 0).point.z, 3, 1e-4);

    Buffer octagon = {0};
    for (int i = 0; i < 8; i++)
        buffer_printf(&octagon, "%s{'point':[%f,%f,0],'normal':[%f,%f,0]}", i ? "," : "",
                      3 * cos(i * M_PI / 4), 3 * sin(i * M_PI / 4), cos(i * M_PI / 4), sin(i * M_PI / 4));
    ck_assert_double_eq_tol(shot_count(booth_draw("%s,'clip':[%s]", ids, octagon.bytes), 1),
                            8 * 900 * tan(M_PI / 8), 50);
    buffer_free(&octagon);
}

START_TEST(a_cut_solid_is_capped_and_an_open_surface_is_not) {
    Draft *draft = draft_create(NULL);
    shape_add_sphere(
        draft, &(ShapeDesc){.center = vec3(-5, 0, 0), .size = vec3(8, 8, 8), .color = RED, .segments = 64});
    shape_add(draft, SHAPE_TUBE, &(ShapeDesc){.center = vec3(5, 0, 0), .size = vec3(4, 4, 4)});
    shape_add_box(draft, &(ShapeDesc){.center = vec3(9, 0, 0), .size = vec3(1, 1, 2)});
    booth_add(draft);
    Hit cap = hit_at(CUT_AT(1), -5, 0);
    ASSERT_NEAR(cap.point, vec3(-4.95, -0.05, 1), 1e-4);
    ASSERT_NEAR(cap.normal, vec3(0, 0, 1), 1e-6);
    ck_assert_double_lt(hit_at(CUT_AT(1), 5, 0).point.z, -1.9);
    ck_assert_double_eq_tol(hit_at(CUT_AT(1), 9, 0).point.z, 1, 1e-4);
    ck_assert_double_lt(hit_at(CUT_AT(1) ",'caps':false", -5, 0).point.z, -3.9);

    Shot depth = booth_draw(CUT_AT(1) ",'output':'depth','format':'raw'");
    int flat = 0;
    for (size_t i = 0; i < image_pixel_count(&depth.image); i++)
        flat += i % BOOTH_WIDTH < BOOTH_WIDTH / 2 && fabs(depth.depths[i] - 19.0) < 1e-3;
    ck_assert_double_eq_tol(flat, M_PI * 1500, 40);
    Shot shot = booth_draw(CUT_AT(1));
    ASSERT_COLOR(shot_at(shot, -5, 0), shot_at(shot, -7.5, 2), 2);
    ck_assert_int_gt(shot_at(shot, -5, 0).r, shot_at(shot, -5, 0).g + 60);
    Shot lit = booth_draw(CUT_AT(1) ",'highlight':1,'highlightStyle':{'color':'blue'}");
    ASSERT_COLOR(shot_at(lit, -5, 0), shot_at(lit, -7.5, 2), 2);
    ck_assert_int_gt(shot_at(lit, -5, 0).b, shot_at(lit, -5, 0).r + 100);
}

START_TEST(a_housing_cut_open_shows_what_lies_inside) {
    Draft *draft = draft_create(NULL);
    shape_add_box(draft, &(ShapeDesc){.center = vec3(-5, 0, 0), .size = vec3(6, 6, 6)});
    shape_add_sphere(draft, &(ShapeDesc){.center = vec3(-5, 0, 0), .size = vec3(2, 2, 2)});
    uint32_t walls = draft_add_node(draft, &(DraftNodeDesc){0}), mesh = shape_add_mesh(draft, SHAPE_BOX, 0);
    for (int side = 0; side < 6; side++) {
        Vec3 center = vec3(5, 0, 0), size = vec3(6, 6, 6);
        center.at[side / 2] += side % 2 ? 2.75 : -2.75;
        size.at[side / 2] = 0.5;
        Affine place = affine_from_parts(center, (double[]){0, 0, 0, 1}, size);
        draft_place(draft, &(DraftPlacement){walls, mesh, NO_INDEX, &place});
    }
    shape_add_sphere(draft, &(ShapeDesc){.center = vec3(5, 0, 0), .size = vec3(2, 2, 2)});
    booth_add(draft);
    const char *cuts[] = {CUT_AT(2), CUT_AT(0.3)};
    for (size_t i = 0; i < COUNT_OF(cuts); i++) {
        ck_assert_uint_eq(booth_part_at(cuts[i], -5, 0), 2);
        ck_assert_uint_eq(booth_part_at(cuts[i], 5, 0), 4);
        ck_assert_uint_eq(booth_part_at(cuts[i], -7, 2), 1);
        ck_assert_double_eq_tol(hit_at(cuts[i], 7, 0).point.z, -2.5, 1e-4);
        ck_assert_double_eq_tol(hit_at(cuts[i], 7.7, 2.7).point.z, i ? 0.3 : 2, 1e-4);
        Hits along = booth_pick("%s,'ray':{'origin':[-5,0.1,9],'direction':[0,0,-1]}", cuts[i]);
        ck_assert_str_eq(hits_text(along), "2");
    }
}

START_TEST(mirrored_instances_are_lit_picked_and_cut_like_the_rest) {
    Draft *draft = draft_create(NULL);
    for (int row = 0; row < 5; row++)
        for (int column = 0; column < 20; column++)
            shape_add_sphere(draft,
                             &(ShapeDesc){.center = vec3(column - 9.5, 2 * row - 4, 0),
                                          .size = vec3(column % 2 ? -0.9 : 0.9, row % 3 ? 0.9 : -0.9, 0.9)});
    ck_assert_uint_eq(booth_add(draft)->piece_count, 1);
    const char *views[] = {"'detail':'full'", CUT_AT(0.1)};
    for (size_t view = 0; view < COUNT_OF(views); view++) {
        Shot shot = booth_draw("%s", views[view]);
        Shot ids = booth_draw("%s,'output':'ids','format':'raw'", views[view]);
        Shot depth = booth_draw("%s,'output':'depth','format':'raw'", views[view]);
        int first = booth_row(-3.85) * BOOTH_WIDTH + booth_column(-9.35);
        for (int i = 0; i < 100; i++) {
            int at = first - i / 20 * 20 * BOOTH_WIDTH + i % 20 * 10;
            ck_assert_uint_eq(ids.ids[at], i + 2);
            ck_assert_float_eq_tol(depth.depths[at], view ? 19.9 : 19.61, 0.02);
            ASSERT_COLOR(shot.image.pixels[at], shot.image.pixels[first], 4);
        }
    }
}

START_TEST(moved_parts_are_drawn_picked_cut_and_fitted_where_they_stand) {
    Draft *draft = draft_create(NULL);
    uint32_t group = draft_add_node(draft, &(DraftNodeDesc){0});
    shape_add_box(draft, &(ShapeDesc){.parent = group, .center = vec3(499, 0, 0), .size = vec3(2, 1, 1)});
    shape_add_box(draft, &(ShapeDesc){.parent = group, .center = vec3(501, 0, 0), .size = vec3(2, 1, 1)});
    for (int i = 0; i < 600; i++)
        shape_add_sphere(draft, &(ShapeDesc){.center = vec3(i, -3, 0)});
    booth_add(draft);
    const char *moved =
        "'styles':[{'select':1,'transform':{'translate':[-505,2,0],'rotate':{'axis':[0,0,1],'angle':90}}}]";
    ck_assert_uint_eq(booth_part_at(moved, -5, 1), 2);
    ck_assert_uint_eq(booth_part_at(moved, -5, 3), 3);
    ASSERT_NEAR(hit_at(moved, -5, 3).point, vec3(-4.95, 2.95, 0.5), 1e-4);
    const char *cut = arena_printf(staging_arena(), "%s," CUT_AT(0.25), moved);
    ck_assert_double_eq_tol(hit_at(cut, -5, 3).point.z, 0.25, 1e-4);
    ck_assert_str_eq(
        hits_text(booth_pick("%s,'ray':{'origin':[-5,9,0],'direction':[0,-1,0]},'depth':2", moved)), "3 2");
    ck_assert_str_eq(hits_text(booth_pick("%s,'ray':{'origin':[499,9,0],'direction':[0,-1,0]}", moved)),
                     "503");
    ck_assert_str_eq(hits_text(booth_pick("%s,'camera':{'fit':3},'pixel':[100,50]", moved)), "3");
    ck_assert_uint_eq(
        booth_part_at("'highlight':4,'highlightStyle':{'transform':{'translate':[0,6,0]}}", 0, -3),
        BOOTH_MISS);

    const char *exploded = "'explode':{'factor':2,'select':'4-6'}";
    ck_assert_uint_eq(booth_part_at(exploded, -2, -3), 4);
    ck_assert_uint_eq(booth_part_at(exploded, 0, -3), BOOTH_MISS);
    ck_assert_uint_eq(booth_part_at(exploded, 1, -3), 5);
}

Suite *test_suite(void) {
    return SUITE_OF("sections", planes_and_a_box_remove_what_lies_beyond_them,
                    a_cut_solid_is_capped_and_an_open_surface_is_not,
                    a_housing_cut_open_shows_what_lies_inside,
                    mirrored_instances_are_lit_picked_and_cut_like_the_rest,
                    moved_parts_are_drawn_picked_cut_and_fitted_where_they_stand);
}
