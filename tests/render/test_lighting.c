/* Light, shadow, occlusion and materials, where the answer can be worked out. */
#include "tests/appearance/booth.h"

#define ASSERT_DARKER(darker, lighter, by) ck_assert_int_le((darker).g + (by), (lighter).g)

/* A wall at z = 0, and a square 2 across that floats 3 before its middle. */
static void add_wall_and_square(void) {
    Draft *draft = draft_create(NULL);
    shape_add_quad(draft, &(ShapeDesc){.size = vec3(20, 10, 1)});
    shape_add_quad(draft, &(ShapeDesc){.center = vec3(0, 0, 3), .size = vec3(2, 2, 1)});
    booth_add(draft);
}

static void add_material_quad(Draft *draft, double x, Material material) {
    Affine place = affine_from_parts(vec3(x, 0, 0), (double[]){0, 0, 0, 1}, vec3(4, 4, 1));
    uint32_t node = draft_add_node(draft, &(DraftNodeDesc){.transform = &place});
    draft_place(draft, &(DraftPlacement){node, shape_add_mesh(draft, SHAPE_QUAD, 0),
                                         draft_add_material(draft, &material), NULL});
}

START_TEST(a_shadow_falls_where_the_geometry_says) {
    add_wall_and_square();
    const char *view =
        "'quality':'medium','effects':{'ao':false},'lights':[{'type':'directional','direction':[4,0,-3]}]";
    Shot shot = booth_draw("%s", view);
    Color lit = shot_at(shot, -6, 0);
    Color unlit = shot_at(booth_draw("'lights':[{'type':'directional','direction':[0,0,1]}]"), 0, 0);
    ASSERT_DARKER(unlit, lit, 40);
    for (int i = 0; i < 4; i++) { /* the shadow is the square, moved 4 to the right */
        double x = i & 1 ? 1 : -1, y = i & 2 ? 1 : -1;
        ASSERT_COLOR(shot_at(shot, 4 + 0.75 * x, 0.75 * y), unlit, 1);
        ASSERT_COLOR(shot_at(shot, 4 + 1.25 * x, 0.75 * y), lit, 1);
        ASSERT_COLOR(shot_at(shot, 4 + 0.75 * x, 1.25 * y), lit, 1);
    }
    for (int x = 5; x < 195; x++) /* no acne */
        ASSERT_COLOR(image_at(&shot.image, x, 15), lit, 1);
    ASSERT_COLOR(shot_at(booth_draw("%s,'styles':[{'select':[2],'castShadow':false}]", view), 4, 0), lit, 1);

    Shot highlighted = booth_draw("%s,'highlight':[1],'highlightStyle':{'color':'lime'}", view);
    ASSERT_DARKER(shot_at(highlighted, 4, 0), shot_at(highlighted, -6, 0), 50);
}

START_TEST(a_point_light_throws_a_larger_shadow_and_fades) {
    add_wall_and_square();
    Shot shot = booth_draw(
        "'quality':'medium','effects':{'ao':false},'lights':[{'type':'point','position':[0,0,4.5]}]");
    ASSERT_DARKER(shot_at(shot, 2.6, 0), shot_at(shot, 3.5, 0), 30); /* three times the square */
    ASSERT_DARKER(shot_at(shot, 0, -2.6), shot_at(shot, 0, -3.5), 30);
    ASSERT_DARKER(shot_at(shot, 9, 0), shot_at(shot, 3.5, 0), 30);
}

START_TEST(a_spot_lights_its_cone_in_its_color) {
    add_wall_and_square();
    Shot shot = booth_draw("'lights':[{'type':'spot','position':[-5,0,6],'direction':[0,0,-1],'color':'red','"
                           "innerAngle':15,'outerAngle':18}]");
    Color inside = shot_at(shot, -5 + 1.4, 0), outside = shot_at(shot, -5 + 2.2, 0);
    ck_assert_int_gt(inside.r, inside.g + 80);
    ck_assert(outside.r == outside.g && outside.g > 40);
}

START_TEST(the_ground_shadow_is_alpha_on_a_transparent_background) {
    Draft *draft = draft_create(NULL);
    shape_add_box(draft, &(ShapeDesc){.center = vec3(0, 1, 0), .size = vec3(2, 2, 2)});
    booth_add(draft);
    Shot shot = booth_draw("'background':'transparent','groundShadow':true,'lights':[{'type':'directional','"
                           "direction':[1,-1,0]}],"
                           "'camera':{'position':[0,20,0],'target':[0,0,0],'up':[0,0,-1],'viewHeight':10}");
    Color shadow = shot_at(shot, 2, 0);
    ck_assert(shadow.r == 0 && shadow.a > 50 && shadow.a < 120);
    ck_assert_int_eq(shot_at(shot, 3.5, 0).a, 0);
    ck_assert_int_eq(shot_at(shot, -2, 0).a, 0);
}

START_TEST(a_corner_is_darker_than_a_plane_and_a_far_thing_casts_no_halo) {
    Draft *draft = draft_create(NULL);
    shape_add_quad(draft, &(ShapeDesc){.size = vec3(40, 20, 1)});
    shape_add_box(draft, &(ShapeDesc){.center = vec3(-4, 0, 0), .size = vec3(3, 6, 0.6)});
    shape_add_quad(draft, &(ShapeDesc){.center = vec3(5, 0, 9), .size = vec3(2, 2, 1)});
    booth_add(draft);
    Shot shot = booth_draw("'width':800,'height':400,'quality':'medium','effects':{'edges':false}");
    Color plane = image_at(&shot.image, 400, 20);
    ASSERT_DARKER(image_at(&shot.image, 302, 200), plane, 12);
    ASSERT_COLOR(image_at(&shot.image, 643, 200), plane, 0);
    Shot low = booth_draw("'width':800,'height':400");
    ASSERT_COLOR(image_at(&low.image, 302, 200), plane, 2);
}

START_TEST(touching_parts_of_one_color_are_told_apart) {
    Draft *draft = draft_create(NULL);
    for (int side = -1; side <= 1; side += 2)
        shape_add_box(draft, &(ShapeDesc){.center = vec3(2 * side, 0, 0), .size = vec3(4, 4, 1)});
    booth_add(draft);
    Shot lined = booth_draw("'quality':'medium'");
    ASSERT_DARKER(shot_at(lined, -0.05, 0), shot_at(lined, -1, 0), 20);
    Shot plain = booth_draw("'quality':'medium','effects':{'edges':false}");
    ASSERT_COLOR(shot_at(plain, -0.05, 0), shot_at(plain, -1, 0), 0);
}

START_TEST(a_flat_face_has_no_fold_at_the_least_angle) {
    add_wall_and_square();
    const char *view = "'quality':'medium','camera':{'azimuth':25,'elevation':15}";
    Shot keen = booth_draw("%s,'effects':{'ao':false,'edges':{'angle':5}}", view);
    Shot plain = booth_draw("%s,'effects':{'ao':false,'edges':false}", view);
    ASSERT_COLOR(shot_at(keen, 2.5, -1), shot_at(plain, 2.5, -1), 0);
}

START_TEST(an_unlit_color_comes_out_as_it_went_in_and_glow_needs_no_light) {
    const Color colors[] = {{1, 2, 3, 255}, {200, 120, 37, 255}, {254, 255, 10, 255}};
    Draft *draft = draft_create(NULL);
    for (size_t i = 0; i < COUNT_OF(colors); i++)
        add_material_quad(draft, 5.0 * (double)i - 7.5,
                          (Material){{color_to_linear(colors[i].r), color_to_linear(colors[i].g),
                                      color_to_linear(colors[i].b), 1},
                                     .unlit = true,
                                     .texture = NO_INDEX});
    add_material_quad(
        draft, 7.5,
        (Material){
            {0, 0, 0, 1}, {0, color_to_linear(180), 0}, .metallic = 1, .roughness = 1, .texture = NO_INDEX});
    booth_add(draft);
    for (int quality = 0; quality < 2; quality++) {
        Shot shot = booth_draw("'quality':'%s'", quality ? "high" : "low");
        for (size_t i = 0; i < COUNT_OF(colors); i++)
            ASSERT_COLOR(shot_at(shot, 5.0 * (double)i - 7.5, 0), colors[i], 0);
        ASSERT_COLOR(shot_at(shot, 7.5, 0), ((Color){0, 180, 0, 255}), 0);
    }
}

START_TEST(a_texture_is_upright_mipmapped_and_masked) {
    Draft *draft = draft_create(NULL);
    Color checks[64 * 64];
    for (int i = 0; i < 64 * 64; i++)
        checks[i] = (i + i / 64) % 2 ? WHITE : (Color){0, 0, 0, 255};
    uint32_t fine = draft_add_texture(draft, &(DraftTexture){64, 64, checks});
    uint32_t quarters = draft_add_texture(draft, &(DraftTexture){2, 2, (Color[]){RED, GREEN, BLUE, {0}}});
    add_material_quad(draft, -5, (Material){{1, 1, 1, 1}, .unlit = true, .texture = fine});
    Material masked = {
        {1, 1, 1, 1},        .unlit = true, .texture = quarters, .nearest = true, .alpha_mode = ALPHA_MASK,
        .alpha_cutoff = 0.5F};
    const float corners[] = {-2, 2, 0, 2, 2, 0, -2, -2, 0, 2, -2, 0}, uvs[] = {0, 0, 1, 0, 0, 1, 1, 1};
    uint32_t mesh = draft_add_mesh(draft, &(DraftMesh){.vertex_count = 4,
                                                       .positions = corners,
                                                       .uvs = uvs,
                                                       .indices = (uint32_t[]){0, 2, 1, 1, 2, 3},
                                                       .index_count = 6});
    draft_place(draft, &(DraftPlacement){draft_add_node(draft, &(DraftNodeDesc){0}), mesh,
                                         draft_add_material(draft, &masked), NULL});
    booth_add(draft);
    Shot shot = booth_draw("'background':'#808080'");
    ASSERT_COLOR(shot_at(shot, -1, 1), RED, 0);
    ASSERT_COLOR(shot_at(shot, 1, 1), GREEN, 0);
    ASSERT_COLOR(shot_at(shot, -1, -1), BLUE, 0);
    ASSERT_COLOR(shot_at(shot, 1, -1), ((Color){128, 128, 128, 255}), 0);
    ck_assert_uint_eq(booth_part_at("", 1, -1), BOOTH_MISS);
    Shot far = booth_draw("'camera':{'position':[-5,0,20],'target':[-5,0,0],'viewHeight':40}");
    ASSERT_COLOR(shot_at(far, 0, 0), ((Color){188, 188, 188, 255}),
                 2); /* half the light, not half the level */
}

START_TEST(the_rig_leaves_no_side_dark_and_gives_a_box_three_tones) {
    Draft *draft = draft_create(NULL);
    shape_add_box(draft, &(ShapeDesc){0});
    booth_add(draft);
    for (int elevation = -35; elevation <= 35; elevation += 70) {
        Shot shot = booth_draw("'camera':{'azimuth':45,'elevation':%d}", elevation);
        double level = elevation > 0 ? 1 : -1;
        Color tones[] = {shot_at(shot, 0, 2.5 * level), shot_at(shot, -2, -level), shot_at(shot, 2, -level)};
        for (int i = 0; i < 3; i++)
            ck_assert(tones[i].g > 90 && colors_gap(tones[i], tones[(i + 1) % 3]) >= 8);
    }
}

Suite *test_suite(void) {
    return SUITE_OF(
        "lighting", a_shadow_falls_where_the_geometry_says, a_point_light_throws_a_larger_shadow_and_fades,
        a_spot_lights_its_cone_in_its_color, the_ground_shadow_is_alpha_on_a_transparent_background,
        a_corner_is_darker_than_a_plane_and_a_far_thing_casts_no_halo,
        touching_parts_of_one_color_are_told_apart, a_flat_face_has_no_fold_at_the_least_angle,
        an_unlit_color_comes_out_as_it_went_in_and_glow_needs_no_light,
        a_texture_is_upright_mipmapped_and_masked, the_rig_leaves_no_side_dark_and_gives_a_box_three_tones);
}
