#include "tests/appearance/booth.h"

/* Plates 1 to 4, from front to back, each larger than the one before. */
static void add_plates(void) {
    Draft *draft = draft_create(NULL);
    for (int i = 1; i <= 4; i++)
        shape_add_box(draft, &(ShapeDesc){.center = vec3(0, 0, -i), .size = vec3(2 * i, 2 * i, 0.5)});
    booth_add(draft);
}

START_TEST(a_deep_pick_lists_parts_as_the_picture_stacks_them) {
    add_plates();
    Hits hits = booth_pick("'pixel':[100,50],'depth':3");
    ck_assert_str_eq(hits_text(hits), "1 2 3");
    for (int i = 0; i < 3; i++) {
        ASSERT_NEAR(hits.hits[i].point, vec3(0.05, -0.05, -0.75 - i), 1e-5);
        ASSERT_NEAR(hits.hits[i].normal, vec3(0, 0, 1), 1e-6);
        ck_assert_double_eq_tol(hits.hits[i].distance, 20.75 + i, 1e-3);
    }
    ck_assert_str_eq(hits_text(booth_pick("'pixel':[125,50],'depth':9")), "3 4");
    const char *mixed =
        "'highlight':4,'styles':[{'select':1,'ghosted':true},{'select':2,'opacity':0.5}],'depth':9";
    ck_assert_str_eq(hits_text(booth_pick("%s,'pixel':[100,50]", mixed)), "4 2 3 1");
    ck_assert_str_eq(hits_text(booth_pick("%s,'ray':{'origin':[0,0,5],'direction':[0,0,-2]}", mixed)),
                     "4 2 3 1");
    ck_assert_str_eq(
        hits_text(booth_pick("'pixel':[100,50],'depth':9,'clip':[{'point':[0,0,-2.5],'normal':[0,0,1]}]")),
        "3 4");
}

START_TEST(a_radius_finds_the_nearest_part_and_a_rectangle_counts_pixels) {
    add_plates();
    ck_assert_str_eq(hits_text(booth_pick("'pixel':[144,50],'radius':4")), "");
    Hits near = booth_pick("'pixel':[144,50],'radius':6");
    ck_assert_str_eq(hits_text(near), "4");
    ASSERT_NEAR(near.hits[0].point, vec3(3.95, -0.05, -3.75), 1e-5);
    ck_assert_str_eq(hits_text(booth_pick("'pixel':[112,50],'radius':6")), "2");

    Hits all = booth_pick("'rect':[0,0,200,100]");
    ck_assert_str_eq(hits_text(all), "4 3 2 1");
    for (uint32_t i = 0; i < 4; i++)
        ck_assert_uint_eq(all.hits[i].pixels, 400 * (7 - 2 * i));
    Hits strip = booth_pick("'rect':[107,45,20,10],'styles':[{'select':2,'visible':false}]");
    ck_assert_str_eq(hits_text(strip), "3 1");
    ck_assert(strip.hits[0].pixels == 170 && strip.hits[1].pixels == 30);
}

START_TEST(a_ray_needs_no_camera) {
    add_plates();
    Hits hits = booth_pick("'ray':{'origin':[9,2.5,-3],'direction':[-5,0,0]}");
    ck_assert_str_eq(hits_text(hits), "3");
    ASSERT_NEAR(hits.hits[0].point, vec3(3, 2.5, -3), 1e-5);
    ASSERT_NEAR(hits.hits[0].normal, vec3(1, 0, 0), 1e-6);
    ck_assert_double_eq_tol(hits.hits[0].distance, 6, 1e-5);
    ck_assert_str_eq(hits_text(booth_pick("'ray':{'origin':[0,0,-2.5],'direction':[0,0.1,1]},'depth':5")),
                     "2 1");
    ck_assert_str_eq(hits_text(booth_pick("'ray':{'origin':[0,0,5],'direction':[0,0,1]}")), "");
}

START_TEST(a_part_of_several_meshes_and_sectors_is_listed_once) {
    Draft *draft = draft_create(NULL);
    uint32_t rail = draft_add_node(draft, &(DraftNodeDesc){0});
    for (int i = 0; i < 4; i++) {
        Affine place = affine_translation(vec3(0, 0, -600 * i));
        draft_place(draft, &(DraftPlacement){rail, shape_add_mesh(draft, i % 2 ? SHAPE_BOX : SHAPE_SPHERE, 8),
                                             NO_INDEX, &place});
    }
    shape_add_box(draft, &(ShapeDesc){.center = vec3(0, 0, -900)});
    for (int i = 0; i < 2000; i++)
        shape_add_sphere(draft, &(ShapeDesc){.center = vec3(3, 0, -i)});
    const Scene *scene = booth_add(draft);
    ck_assert_uint_ne(scene->item_sectors[scene->node_items[0]], scene->item_sectors[scene->node_items[3]]);
    ck_assert_str_eq(hits_text(booth_pick("'pixel':[100,50],'depth':9")), "1 2");
    ck_assert_str_eq(hits_text(booth_pick("'ray':{'origin':[0,0.1,9],'direction':[0,0,-1]},'depth':9")),
                     "1 2");
}

START_TEST(picks_along_a_border_never_blend_its_two_parts) {
    Draft *draft = draft_create(NULL);
    Affine slant = affine_rotation(vec3(0, 0, 1), 0.2);
    for (int node = 1; node <= 200; node++) {
        if (node == 10 || node == 200)
            shape_add_box(draft, &(ShapeDesc){.center = vec3(node == 10 ? -10 : 10, 0, 0),
                                              .size = vec3(20, 30, 1),
                                              .transform = &slant});
        else
            draft_add_node(draft, &(DraftNodeDesc){0});
    }
    booth_add(draft);
    const char *qualities[] = {"medium", "ultra"};
    for (size_t i = 0; i < COUNT_OF(qualities); i++) {
        Shot ids = booth_draw("'quality':'%s','output':'ids','format':'raw'", qualities[i]);
        ck_assert_int_eq(shot_count(ids, 10) + shot_count(ids, 200), BOOTH_WIDTH * BOOTH_HEIGHT);
        for (int row = 40; row < 60; row++) {
            double across = 0.05 * cos(0.2) + (4.95 - row / 10.0) * sin(0.2);
            Hits hits = booth_pick("'quality':'%s','pixel':[100,%d]", qualities[i], row);
            ck_assert_str_eq(hits_text(hits), across < 0 ? "10" : "200");
        }
    }
}

START_TEST(depth_and_normals_pictures_hold_what_picks_find) {
    Draft *draft = draft_create(NULL);
    Affine turn = affine_rotation(vec3(1, 2, 0), 0.6);
    shape_add_box(draft, &(ShapeDesc){.size = vec3(5, 5, 5), .transform = &turn});
    booth_add(draft);
    const char *camera = "'camera':{'position':[0,0,12],'target':[0,0,0]}";
    Shot raw = booth_draw("%s,'output':'depth','format':'raw'", camera);
    Shot depth = booth_draw("%s,'output':'depth'", camera),
         normals = booth_draw("%s,'output':'normals'", camera);
    ck_assert_uint_eq(raw.file.size, sizeof(float) * BOOTH_WIDTH * BOOTH_HEIGHT);
    const int pixels[][2] = {{110, 55}, {80, 50}, {100, 25}};
    for (size_t i = 0; i < COUNT_OF(pixels); i++) {
        Hits hits = booth_pick("%s,'pixel':[%d,%d]", camera, pixels[i][0], pixels[i][1]);
        ck_assert_uint_eq(hits.count, 1);
        Hit hit = hits.hits[0];
        ck_assert_double_eq_tol(vec3_dot(hit.normal, hit.point), 2.5, 1e-4);
        ck_assert_double_eq_tol(raw.depths[pixels[i][1] * BOOTH_WIDTH + pixels[i][0]], hit.distance, 2e-3);
        Color color = image_at(&normals.image, pixels[i][0], pixels[i][1]);
        ASSERT_NEAR(vec3(color.r / 127.5 - 1, color.g / 127.5 - 1, color.b / 127.5 - 1), hit.normal, 0.03);
    }
    ck_assert(raw.depths[0] == 0 && image_at(&depth.image, 0, 0).r == 0 &&
              image_at(&depth.image, 80, 50).r > 0);
}

Suite *test_suite(void) {
    return SUITE_OF("picks", a_deep_pick_lists_parts_as_the_picture_stacks_them,
                    a_radius_finds_the_nearest_part_and_a_rectangle_counts_pixels, a_ray_needs_no_camera,
                    a_part_of_several_meshes_and_sectors_is_listed_once,
                    picks_along_a_border_never_blend_its_two_parts,
                    depth_and_normals_pictures_hold_what_picks_find);
}
