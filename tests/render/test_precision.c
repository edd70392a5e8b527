/* Scenes that break renderers: far from the origin, finely layered, flat, empty, or with huge indices. */
#include "tests/appearance/booth.h"

static const Scene *add_moved_scene(double offset) {
    Draft *draft = draft_create(NULL);
    Affine far_off = affine_translation(vec3(offset, 0, -offset / 2));
    uint32_t site = draft_add_node(draft, &(DraftNodeDesc){.transform = &far_off});
    shape_add_box(draft, &(ShapeDesc){.parent = site, .size = vec3(3, 2, 1), .color = RED});
    shape_add_sphere(draft, &(ShapeDesc){.parent = site, .center = vec3(2.5, 0.3, 0), .color = BLUE});
    shape_add_cylinder(draft,
                       &(ShapeDesc){.parent = site, .center = vec3(-2, 0, 1), .size = vec3(0.1, 3, 0.1)});
    booth_clear();
    return booth_add(draft);
}

START_TEST(a_scene_far_from_the_origin_looks_and_picks_the_same) {
    const double offsets[] = {0, 8e3, 6e6};
    Shot first = {0};
    for (size_t i = 0; i < COUNT_OF(offsets); i++) {
        double x = offsets[i], z = -x / 2;
        add_moved_scene(x);
        const char *view = arena_printf(staging_arena(),
                                        "'width':201,'height':101,'quality':'medium','highlight':[3],'camera'"
                                        ":{'position':[%f,3,%f],'target':[%f,0,%f]}",
                                        x + 2, z + 6.5, x, z + 0.5);
        Shot shot = booth_draw("%s", view);
        first = i ? first : shot;
        int strays = 0;
        for (size_t k = 0; k < image_pixel_count(&shot.image); k++)
            strays += colors_gap(shot.image.pixels[k], first.image.pixels[k]) > 2;
        ck_assert_int_le(strays, 10);
        Hits hits = booth_pick("%s,'pixel':[100,50]", view);
        ck_assert_str_eq(hits_text(hits), "2");
        ASSERT_NEAR(hits.hits[0].point, vec3(x, 0, z + 0.5), 1e-5);
    }
}

START_TEST(of_plates_a_millimetre_apart_the_nearer_wins_everywhere) {
    const char *const lenses[] = {"'position':[0,0,50]", "'position':[30,20,35]",
                                  "'position':[30,20,35],'viewHeight':30", "'position':[0,0,400],'fov':5"};
    for (int small_behind = 0; small_behind < 2; small_behind++) {
        Draft *draft = draft_create(NULL);
        shape_add_box(draft, &(ShapeDesc){.center = vec3(0, -40, 0), .size = vec3(2000, 1, 2000)});
        shape_add_quad(draft, &(ShapeDesc){.center = vec3(0, 0, -0.001),
                                           .size = small_behind ? vec3(0.9, 0.9, 1) : vec3(19, 19, 1)});
        shape_add_quad(draft, &(ShapeDesc){.size = vec3(20, 20, -1)});
        booth_clear();
        booth_add(draft);
        for (size_t i = 0; i < COUNT_OF(lenses); i++) {
            Shot ids = booth_draw(
                "'width':400,'height':300,'output':'ids','format':'raw','camera':{%s,'target':[0,0,0]}",
                lenses[i]);
            ck_assert_int_gt(shot_count(ids, 3), 5000);
            ck_assert_int_eq(shot_count(ids, 2), 0);
        }
    }
}

START_TEST(a_small_face_in_the_plane_of_a_large_one_shows_whole) {
    Draft *draft = draft_create(NULL);
    shape_add_box(draft, &(ShapeDesc){.center = vec3(0, 0, -0.5), .size = vec3(12, 9, 1)});
    shape_add_quad(draft, &(ShapeDesc){.center = vec3(0.7, 0.3, 0), .size = vec3(2, 2, 1)});
    booth_add(draft);
    const char *view = "'output':'ids','format':'raw','camera':{'position':[5,3,7],'target':[0,0,0]}";
    int alone = shot_count(booth_draw("%s,'styles':[{'select':[1],'visible':false}]", view), 2);
    ck_assert_int_gt(alone, 300);
    ck_assert_int_eq(shot_count(booth_draw("%s", view), 2), alone);
}

START_TEST(indices_in_the_millions_are_exact_at_every_pixel) {
    enum {
        FIRST = 3200000
    };
    Draft *draft = draft_create(NULL);
    for (uint32_t i = 0; i < 4; i++)
        shape_add_quad(
            draft,
            &(ShapeDesc){.tree_index = FIRST + i, .center = vec3(4.0 * i - 6, 0, 0), .size = vec3(4, 60, 1)});
    booth_add(draft);
    const char *view = "'camera':{'position':[0,-20,4],'target':[0,0,0],'up':[0,0,1],'fov':20}";
    Shot shot = booth_draw("%s,'output':'ids'", view);
    uint32_t seen = 0;
    for (int y = 30; y < BOOTH_HEIGHT; y++)
        for (int x = 0, last = 0; x < BOOTH_WIDTH; x++) {
            Color pixel = image_at(&shot.image, x, y);
            int id = pixel.r << 16 | pixel.g << 8 | pixel.b;
            ck_assert_msg(!id || (id > FIRST && id <= FIRST + 4 && id >= last), "%d at (%d, %d)", id, x, y);
            last = MAX(last, id);
            seen |= id ? 1U << (id - FIRST - 1) : 0;
        }
    ck_assert_uint_eq(seen, 15);
}

static bool is_one_color(Shot shot) {
    for (size_t i = 0; i < image_pixel_count(&shot.image); i++)
        if (colors_gap(shot.image.pixels[i], shot.image.pixels[0]))
            return false;
    return true;
}

START_TEST(empty_and_flat_scenes_and_odd_cameras_give_sensible_pictures) {
    booth_add(draft_create(NULL));
    Shot empty = booth_draw("'camera':{},'quality':'medium','groundShadow':true,'highlight':[0]");
    ck_assert(is_one_color(empty));
    ASSERT_COLOR(shot_at(empty, 0, 0), WHITE, 0);
    ck_assert_uint_eq(booth_pick("'camera':{},'pixel':[100,50]").count, 0);

    Draft *draft = draft_create(NULL);
    shape_add_box(draft, &(ShapeDesc){.size = vec3(4, 1e-30, 4), .color = RED});
    booth_clear();
    booth_add(draft);
    Color above =
        shot_at(booth_draw("'quality':'medium','camera':{'position':[0,9,0],'target':[0,0,0]}"), 0, 0);
    ck_assert(above.r > 180 && above.g < 80);

    draft = draft_create(NULL);
    shape_add_box(draft, &(ShapeDesc){.size = vec3(4, 4, 4), .color = RED});
    booth_clear();
    booth_add(draft);
    Shot inside = booth_draw("'quality':'medium','camera':{'position':[0,0,0],'target':[1,1,1],'fov':90}");
    for (size_t i = 0; i < image_pixel_count(&inside.image); i++)
        ck_assert(inside.image.pixels[i].r > 70 && inside.image.pixels[i].g < 80);
    ck_assert(!is_one_color(inside));
}

START_TEST(pictures_of_every_small_size_are_drawn) {
    add_moved_scene(0);
    const int sizes[][2] = {{1, 1}, {2, 1}, {1, 70}, {9, 7}, {65, 17}};
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        Shot shot = booth_draw("'width':%d,'height':%d,'quality':'medium','highlight':[2],'camera':{'"
                               "position':[0,0,9],'target':[0,0,0],'viewHeight':0.1}",
                               sizes[i][0], sizes[i][1]);
        Color last = shot.image.pixels[image_pixel_count(&shot.image) - 1];
        ck_assert(last.r > 200 && last.g > 80 && last.b < 80);
    }
}

Suite *test_suite(void) {
    return SUITE_OF("precision", a_scene_far_from_the_origin_looks_and_picks_the_same,
                    of_plates_a_millimetre_apart_the_nearer_wins_everywhere,
                    a_small_face_in_the_plane_of_a_large_one_shows_whole,
                    indices_in_the_millions_are_exact_at_every_pixel,
                    empty_and_flat_scenes_and_odd_cameras_give_sensible_pictures,
                    pictures_of_every_small_size_are_drawn);
}
