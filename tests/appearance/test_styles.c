#include "tests/appearance/booth.h"

static const Color grey = {150, 150, 150, 255};

/* A wall (1) that hides a box (2), and beside it two boxes (3 and 4) that touch at x = 5. */
static void add_wall_and_boxes(void) {
    Draft *draft = draft_create(NULL);
    shape_add_box(draft, &(ShapeDesc){.center = vec3(-5, 0, 2), .size = vec3(8, 8, 0.2), .color = grey});
    shape_add_box(draft, &(ShapeDesc){.center = vec3(-5, 0, 0), .size = vec3(2, 2, 2), .color = grey});
    shape_add_box(draft, &(ShapeDesc){.center = vec3(4, 0, 0), .size = vec3(2, 2, 2), .color = grey});
    shape_add_box(draft, &(ShapeDesc){.center = vec3(6, 0, 0), .size = vec3(2, 2, 2), .color = BLUE});
    booth_add(draft);
}

static int orange_of(Color color) {
    return color.r - color.b;
}

/* How many pixels along y = 0, between two places, have about that colour. */
static int count_along(Shot shot, double from, double to, Color color) {
    int count = 0;
    for (int x = booth_column(from); x < booth_column(to); x++)
        count += colors_gap(image_at(&shot.image, x, booth_row(0)), color) < 100;
    return count;
}

START_TEST(a_highlight_shows_dimmer_through_a_wall_unless_told_not_to) {
    add_wall_and_boxes();
    Shot plain = booth_draw("'highlight':[]");
    Shot shot = booth_draw("'highlight':[2,3],'highlightStyle':{'outline':'#00ff00'}");
    ck_assert_int_gt(orange_of(shot_at(shot, -5, 0)), 40);
    ck_assert_int_gt(orange_of(shot_at(shot, 4, 0)), orange_of(shot_at(shot, -5, 0)) + 20);
    ck_assert_int_ge(count_along(shot, -7, -3, GREEN), 2);
    ASSERT_COLOR(shot_at(shot, -8, 3), shot_at(plain, -8, 3), 0);
    ck_assert_uint_eq(booth_part_at("'highlight':2", -5, 0), 2);

    const char *behind = "'highlight':2,'highlightStyle':{'inFront':false}";
    ck_assert_int_eq(shots_gap(booth_draw("%s", behind), plain), 0);
    ck_assert_uint_eq(booth_part_at(behind, -5, 0), 1);
}

START_TEST(a_colour_is_mixed_in_before_lighting_and_later_styles_win) {
    add_wall_and_boxes();
    Shot plain = booth_draw("'styles':[]"), blue = booth_draw("'styles':[{'select':3,'color':'blue'}]");
    ASSERT_COLOR(shot_at(blue, 4, 0), shot_at(plain, 6, 0), 2);
    ck_assert_int_eq(shots_gap(booth_draw("'styles':[{'select':3,'color':'blue','tint':0}]"), plain), 0);
    Color half = shot_at(booth_draw("'styles':[{'select':3,'color':'blue','tint':0.5}]"), 4, 0);
    ck_assert(half.r > shot_at(blue, 4, 0).r + 10 && half.r < shot_at(plain, 4, 0).r - 10);
    ck_assert_int_eq(
        shots_gap(booth_draw("'styles':[{'select':3,'color':'red'},{'select':3,'color':'blue'}]"), blue), 0);
    const char *outline = "'highlight':3,'highlightStyle':{'color':'blue','outline':false}";
    ASSERT_COLOR(shot_at(booth_draw("'styles':[{'select':3,'color':'red'}],%s", outline), 4, 0),
                 shot_at(blue, 4, 0), 2);
}

START_TEST(hidden_and_unpickable_parts_give_way) {
    add_wall_and_boxes();
    const char *hidden = "'styles':[{'select':1,'visible':false}]";
    ASSERT_COLOR(shot_at(booth_draw("%s", hidden), -8, 3), WHITE, 0);
    ck_assert_uint_eq(booth_part_at(hidden, -5, 0), 2);
    ck_assert_uint_eq(booth_part_at(hidden, -8, 3), BOOTH_MISS);
    ck_assert_uint_eq(booth_part_at("'styles':[{'select':1,'opacity':0}]", -5, 0), 2);

    const char *unpickable = "'styles':[{'select':1,'pickable':false}]";
    ck_assert_int_eq(shots_gap(booth_draw("%s", unpickable), booth_draw("'styles':[]")), 0);
    ck_assert_uint_eq(booth_part_at(unpickable, -5, 0), 2);

    Shot alone = booth_draw("'context':'hide','highlight':2,'output':'ids','format':'raw'");
    ck_assert(shot_count(alone, 2) == 400 && shot_count(alone, 1) + shot_count(alone, 3) == 0);
    Shot nothing = booth_draw("'context':'hide'");
    ck_assert(nothing.report.sectors_drawn == 0 && nothing.report.triangles_drawn == 0);
}

START_TEST(a_highlight_is_solid_among_ghosts_and_picks_go_through_them) {
    add_wall_and_boxes();
    Shot shot = booth_draw("'context':'ghost','highlight':[2,3]");
    Shot on_black = booth_draw("'context':'ghost','highlight':[2,3],'background':'black'");
    ASSERT_COLOR(shot_at(shot, -5, 0), shot_at(on_black, -5, 0), 0);
    ASSERT_COLOR(shot_at(shot, 4, 0), shot_at(booth_draw("'highlight':3"), 4, 0), 2);
    ck_assert_int_gt(orange_of(shot_at(shot, -5, 0)), 130);
    ck_assert_int_gt(colors_gap(shot_at(shot, -8, 3), shot_at(on_black, -8, 3)), 128);
    ck_assert_int_gt(colors_gap(shot_at(shot, -8, 3), WHITE), 3);
    ck_assert_uint_eq(booth_part_at("'context':'ghost','highlight':2", -5, 0), 2);
    ck_assert_uint_eq(
        booth_part_at("'context':'ghost','highlight':2,'highlightStyle':{'inFront':false}", -5, 0), 2);
    ck_assert_uint_eq(booth_part_at("'context':'ghost','highlight':2", -8, 3), 1);
    ck_assert_uint_eq(booth_part_at("'context':'ghost'", -5, 0), 1);
}

START_TEST(touching_parts_share_an_outline_only_within_one_style) {
    add_wall_and_boxes();
    Shot one = booth_draw("'styles':[{'select':[3,4],'outline':'lime'}]");
    Shot two = booth_draw("'styles':[{'select':3,'outline':'lime'},{'select':4,'outline':'lime'}]");
    ck_assert_int_eq(count_along(one, 4, 6, GREEN), 0);
    ck_assert_int_ge(count_along(two, 4, 6, GREEN), 2);
    ck_assert(count_along(one, 2, 4, GREEN) == 2 && count_along(one, 6, 8, GREEN) == 2);
    ck_assert(count_along(two, 2, 4, GREEN) == 2 && count_along(two, 6, 8, GREEN) == 2);
    ck_assert_int_eq(
        count_along(booth_draw("'highlight':[3,4],'highlightStyle':{'outline':'lime'}"), 4, 6, GREEN), 0);
    ck_assert_int_eq(
        count_along(booth_draw("'styles':[{'select':3,'outline':'lime','outlineWidth':6}]"), 2, 4, GREEN), 6);
}

static void assert_reuses_the_view(const char *first, const char *second) {
    booth_draw("%s", first);
    Shot warm = booth_draw("%s", second);
    ck_assert_msg(warm.report.view_was_cached, "%s", second);
    ck_assert_int_eq(shots_gap(warm, booth_draw("%s,'culling':false", second)), 0);
    ck_assert_int_gt(shots_gap(warm, booth_draw("%s", first)), 30);
}

START_TEST(new_highlights_and_new_colours_reuse_the_cached_view) {
    add_wall_and_boxes();
    assert_reuses_the_view("'context':'ghost','highlight':2", "'context':'ghost','highlight':3");
    assert_reuses_the_view("'camera':{},'highlight':2", "'camera':{},'highlight':[3,4]");
    assert_reuses_the_view("'styles':[{'select':1,'color':'red'}]",
                           "'styles':[{'select':[3,4],'color':'teal'}]");
    assert_reuses_the_view("'quality':'medium','styles':[{'select':1,'color':'red'}]",
                           "'quality':'medium','styles':[{'select':1,'color':'gold','tint':0.7}]");
}

START_TEST(a_pixel_selects_the_part_seen_there_before_the_highlight) {
    add_wall_and_boxes();
    ck_assert_int_eq(
        shots_gap(booth_draw("'highlight':[2,{'pixel':[50,50]}]"), booth_draw("'highlight':[1,2]")), 0);
    ck_assert_int_eq(shots_gap(booth_draw("'highlight':{'pixel':[199,0]}"), booth_draw("'highlight':[]")), 0);
    ck_assert_uint_eq(booth_part_at("'styles':[{'select':{'pixel':[50,50]},'visible':false}]", -5, 0), 2);
    ck_assert_int_eq(shots_gap(booth_draw("'context':'hide','highlight':{'pixel':[140,50]}"),
                               booth_draw("'context':'hide','highlight':3")),
                     0);

    Hits hits = booth_pick("'camera':{'view':'front'},'pixel':[160,50]");
    ck_assert_uint_eq(hits.count, 1);
    const char *flying = "'camera':{'view':'front','fit':'highlight'}";
    ck_assert_int_eq(shots_gap(booth_draw("%s,'highlight':{'pixel':[160,50]}", flying),
                               booth_draw("%s,'highlight':%u", flying, hits.hits[0].node)),
                     0);
    Error error = booth_refusal("'highlight':{'pixel':[200,50]}");
    ck_assert_int_eq(error.code, ERROR_INVALID_VALUE);
    ck_assert_str_eq(error.field, "highlight");
}

START_TEST(colouring_by_part_tells_parts_apart_by_its_weight) {
    add_wall_and_boxes();
    Shot plain = booth_draw("'colorBy':'material'"), parts = booth_draw("'colorBy':'part'");
    ASSERT_COLOR(shot_at(plain, -5, 0), shot_at(plain, 4, 0), 2);
    ck_assert_int_gt(colors_gap(shot_at(parts, -5, 0), shot_at(parts, 4, 0)), 15);
    ASSERT_COLOR(shot_at(parts, -8, 3), shot_at(parts, -2, -3), 2);
    ck_assert_int_eq(shots_gap(booth_draw("'colorBy':{'by':'part','weight':0}"), plain), 0);
    int half = shots_gap(booth_draw("'colorBy':{'by':'part','weight':0.5}"), plain);
    ck_assert(half > 0 && half < shots_gap(parts, plain));
    Shot sectors = booth_draw("'colorBy':'sector'");
    ck_assert_uint_eq(sectors.report.sectors_total, 1);
    ASSERT_COLOR(shot_at(sectors, 4, 0), shot_at(sectors, 6, 0), 2);
    ck_assert_int_gt(shots_gap(sectors, plain), 15);
}

Suite *test_suite(void) {
    return SUITE_OF("styles", a_highlight_shows_dimmer_through_a_wall_unless_told_not_to,
                    a_colour_is_mixed_in_before_lighting_and_later_styles_win,
                    hidden_and_unpickable_parts_give_way,
                    a_highlight_is_solid_among_ghosts_and_picks_go_through_them,
                    touching_parts_share_an_outline_only_within_one_style,
                    new_highlights_and_new_colours_reuse_the_cached_view,
                    a_pixel_selects_the_part_seen_there_before_the_highlight,
                    colouring_by_part_tells_parts_apart_by_its_weight);
}
