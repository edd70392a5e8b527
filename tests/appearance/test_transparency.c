#include "tests/appearance/booth.h"

static void add_pane(Draft *draft, double z, Color color) {
    shape_add_quad(draft, &(ShapeDesc){.center = vec3(0, 0, z), .size = vec3(4, 4, 1), .color = color});
}

START_TEST(glass_is_stacked_by_depth_whatever_the_order_of_its_nodes) {
    const Color red = {255, 0, 0, 180}, blue = {0, 0, 255, 180};
    for (int order = 0; order < 2; order++) {
        Draft *draft = draft_create(NULL);
        add_pane(draft, order ? -1 : 1, order ? blue : red);
        add_pane(draft, order ? 1 : -1, order ? red : blue);
        add_pane(draft, -3, GREEN);
        booth_add(draft);
    }
    Shot shot = booth_draw("'styles':[]");
    Color front = shot_at(shot, 0, 0);
    ck_assert(front.r > front.b + 20 && front.b > 20 && front.g > 10);
    ck_assert_int_le(shots_gap(shot, booth_draw("'context':'hide','layers':[{'scene':'1'}]")), 1);
    Color back = shot_at(booth_draw("'styles':[{'select':3,'visible':false}],"
                                    "'camera':{'position':[0,0,-20],'target':[0,0,0],'viewHeight':10}"),
                         0, 0);
    ck_assert_int_gt(back.b, back.r + 20);
    ck_assert_uint_eq(booth_part_at("", 0, 0), 1);
    ck_assert_str_eq(hits_text(booth_pick("'pixel':[100,50],'depth':9")), "1 2 3");
    Color opaque = shot_at(booth_draw("'styles':[{'select':1,'opacity':1}]"), 0, 0);
    ASSERT_COLOR(
        opaque,
        shot_at(booth_draw("'styles':[{'select':[1,2],'visible':false},{'select':3,'color':'red'}]"), 0, 0),
        3);
}

/* As browsers do it. */
static Color lay_over(Color top, uint8_t level) {
    double share = top.a / 255.0, rest = level * (1 - share) + 0.5;
    return (Color){(uint8_t)(top.r * share + rest), (uint8_t)(top.g * share + rest),
                   (uint8_t)(top.b * share + rest), 255};
}

START_TEST(a_transparent_background_has_true_alpha_and_no_fringe) {
    Draft *draft = draft_create(NULL);
    Affine slant = affine_rotation(vec3(0, 0, 1), 0.3);
    shape_add_quad(draft, &(ShapeDesc){.size = vec3(4, 4, 1), .transform = &slant, .color = WHITE});
    shape_add_quad(
        draft, &(ShapeDesc){.center = vec3(-7, 2.5, 0), .size = vec3(3, 3, 1), .color = {0, 120, 255, 102}});
    shape_add_quad(draft, &(ShapeDesc){.center = vec3(-7, -2.5, 0), .size = vec3(3, 3, 1), .color = RED});
    shape_add_sphere(draft, &(ShapeDesc){.center = vec3(7, 0, 0), .size = vec3(4, 4, 4)});
    booth_add(draft);
    const char *qualities[] = {"low", "medium", "high"};
    for (size_t i = 0; i < COUNT_OF(qualities); i++) {
        const char *view = arena_printf(staging_arena(),
                                        "'quality':'%s','effects':{'edges':false},'styles':"
                                        "[{'select':3,'opacity':0.25},{'select':4,'ghosted':true}]",
                                        qualities[i]);
        Shot clear = booth_draw("%s,'background':'transparent'", view);
        ck_assert(shot_at(clear, 0, 0).a == 255 && shot_at(clear, 4, 4).a == 0);
        ck_assert_int_le(abs(shot_at(clear, -7, 2.5).a - 102), 1);
        ck_assert_int_le(abs(shot_at(clear, -7, -2.5).a - 64), 1);
        ck_assert(shot_at(clear, 7, 0).a > 5 && shot_at(clear, 7, 0).a < 128);

        Shot white = booth_draw("%s,'background':'white'", view),
             black = booth_draw("%s,'background':'black'", view);
        int gap = 0, darkest = 255, soft = 0;
        for (size_t at = 0; at < image_pixel_count(&clear.image); at++) {
            Color pixel = clear.image.pixels[at];
            gap = MAX(gap, colors_gap(lay_over(pixel, 255), white.image.pixels[at]));
            gap = MAX(gap, colors_gap(lay_over(pixel, 0), black.image.pixels[at]));
            if (abs((int)(at % BOOTH_WIDTH) - BOOTH_WIDTH / 2) < 35 && pixel.a > 16) {
                darkest = MIN(darkest, pixel.g);
                soft += pixel.a < 240;
            }
        }
        ck_assert_msg(gap <= 3, "%s: off by %d from a solid background", qualities[i], gap);
        ck_assert_msg(darkest >= shot_at(clear, 0, 0).g - 8, "%s: a fringe as dark as %d", qualities[i],
                      darkest);
        ck_assert((soft > 20) == (i > 0));
    }
}

Suite *test_suite(void) {
    return SUITE_OF("transparency", glass_is_stacked_by_depth_whatever_the_order_of_its_nodes,
                    a_transparent_background_has_true_alpha_and_no_fringe);
}
