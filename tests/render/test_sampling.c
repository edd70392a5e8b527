/* Antialiasing, scale and tiles. */
#include "tests/appearance/booth.h"

/* Black, with its upper edge through the origin at a shallow slope. */
static const double SLOPE = 0.13;

static void add_slanted_plate(void) {
    Draft *draft = draft_create(NULL);
    Affine slant = affine_rotation(vec3(0, 0, 1), atan(SLOPE));
    shape_add_quad(draft, &(ShapeDesc){.center = vec3(0, -10, 0),
                                       .size = vec3(60, 20, 1),
                                       .transform = &slant,
                                       .color = {0, 0, 0, 255}});
    booth_add(draft);
}

/* How far, in pixels, the covered share of each column strays from the true line. */
static double worst_stair(const char *quality) {
    Shot shot = booth_draw("'quality':'%s','background':'transparent'", quality);
    double worst = 0;
    for (int x = 20; x < BOOTH_WIDTH - 20; x++) {
        double covered = 0;
        for (int y = 0; y < BOOTH_HEIGHT; y++)
            covered += image_at(&shot.image, x, y).a / 255.0;
        worst = fmax(worst, fabs(covered - BOOTH_HEIGHT / 2.0 - SLOPE * (x + 0.5 - BOOTH_WIDTH / 2.0)));
    }
    return worst;
}

START_TEST(a_slanted_edge_is_smooth_from_medium_on) {
    add_slanted_plate();
    ck_assert_double_gt(worst_stair("low"), 0.45);
    ck_assert_double_lt(worst_stair("medium"), 0.2);
    ck_assert_double_lt(worst_stair("high"), 0.1);
    ck_assert_double_lt(worst_stair("ultra"), 0.07);
}

START_TEST(an_outline_has_the_same_apparent_width_at_every_scale) {
    Draft *draft = draft_create(NULL);
    shape_add_quad(draft, &(ShapeDesc){.size = vec3(4, 4, 1)});
    booth_add(draft);
    for (int scale = 1; scale <= 3; scale++) {
        Shot shot = booth_draw(
            "'scale':%d,'quality':'%s','highlight':[1],'highlightStyle':{'outline':'blue','outlineWidth':3}",
            scale, scale == 2 ? "high" : "medium");
        ck_assert_int_eq(shot.image.width, BOOTH_WIDTH * scale);
        int blue = 0;
        for (int x = 0; x < shot.image.width; x++)
            blue += colors_gap(image_at(&shot.image, x, shot.image.height / 2), BLUE) < 60;
        ck_assert_int_eq(blue, 2 * 3 * scale);
    }
}

/* A tile's frame rounds positions its own way, so a sample on the very border of a triangle may fall either
 * side. */
START_TEST(a_tiled_picture_equals_an_untiled_one) {
    booth_add(shapes_random_draft(5, 120));
    const char *const views[] = {"'quality':'low'", "'quality':'medium','groundShadow':true",
                                 "'quality':'high','background':'transparent'", "'output':'ids'"};
    const char *common = "'width':420,'height':300,'camera':{'zoom':1.5},'highlight':['20-40']";
    Shot whole[COUNT_OF(views)];
    for (size_t i = 0; i < COUNT_OF(views); i++)
        whole[i] = booth_draw("%s,%s", common, views[i]);
    booth_open((EngineDesc){.tile_side = 256});
    for (size_t i = 0; i < COUNT_OF(views); i++) {
        Shot tiled = booth_draw("%s,%s", common, views[i]);
        int unlike = 0;
        for (size_t k = 0; k < image_pixel_count(&tiled.image); k++)
            unlike += colors_gap(tiled.image.pixels[k], whole[i].image.pixels[k]) > (i == 3 ? 0 : 2);
        ck_assert_msg(unlike <= 12, "%d pixels differ for %s", unlike, views[i]);
    }
}

Suite *test_suite(void) {
    return SUITE_OF("sampling", a_slanted_edge_is_smooth_from_medium_on,
                    an_outline_has_the_same_apparent_width_at_every_scale,
                    a_tiled_picture_equals_an_untiled_one);
}
