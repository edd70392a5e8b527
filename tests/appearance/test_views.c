#include "tests/appearance/booth.h"

static Vec3 back_of(Shot shot) {
    return vec3_normalize(vec3_sub(shot.report.camera.position, shot.report.camera.target));
}

/* A ball (1) in a cabinet that lacks one side. */
static Draft *cabinet_open_to(Vec3 opening) {
    Draft *draft = draft_create(NULL);
    shape_add_sphere(draft, &(ShapeDesc){0});
    for (int side = 0; side < 6; side++) {
        ShapeDesc wall = {.size = vec3(2, 2, 2)};
        wall.center.at[side / 2] = side % 2 ? 1 : -1;
        wall.size.at[side / 2] = 0.1;
        if (vec3_dot(wall.center, opening) <= 0)
            shape_add_box(draft, &wall);
    }
    return draft;
}

START_TEST(the_best_view_looks_in_through_the_opening) {
    const Vec3 openings[] = {vec3(-1, 0, 0), vec3(0, 0, -1), vec3(0, -1, 0), vec3(0, 0, 0)};
    for (size_t i = 0; i < COUNT_OF(openings); i++)
        booth_add(cabinet_open_to(openings[i]));
    const char *best = "'camera':{'fit':'highlight','view':'best'},'output':'ids','format':'raw'";
    for (size_t i = 0; i < COUNT_OF(openings); i++) {
        Shot shot = booth_draw("%s,'context':'hide','layers':[{'scene':'%zu','highlight':1}]", best, i);
        if (i < 3)
            ck_assert_double_gt(vec3_dot(back_of(shot), openings[i]), 0.7);
        else
            ASSERT_NEAR(back_of(shot), vec3_normalize(vec3(1, 1, 1)), 1e-9);
    }
    Shot seen = booth_draw("%s,'highlight':1,'highlightStyle':{'inFront':false}", best);
    ck_assert_int_gt(shot_count(seen, 1), 0.85 * shot_count(booth_draw("%s,'highlight':1", best), 1));
    Shot again = booth_draw("%s,'highlight':1,'culling':false", best);
    ck_assert_mem_eq(&again.report.camera, &seen.report.camera, sizeof(Camera));
}

START_TEST(the_best_view_of_a_free_part_is_from_above_and_from_its_long_side) {
    Draft *draft = draft_create(NULL);
    shape_add_sphere(draft, &(ShapeDesc){0});
    Affine lay = affine_rotation(vec3(-1, 0, 1), -0.95);
    shape_add_cylinder(draft, &(ShapeDesc){.size = vec3(0.3, 10, 0.3), .transform = &lay});
    booth_add(draft);
    Vec3 back = back_of(booth_draw("'context':'hide','highlight':1,'camera':{'fit':1,'view':'best'}"));
    ASSERT_NEAR(back, vec3_normalize(vec3(1, 1, 1)), 1e-9);
    back = back_of(booth_draw("'context':'hide','highlight':2,'camera':{'fit':2,'view':'best'}"));
    ck_assert(back.y > 0 && fabs(vec3_dot(back, lay.axis[1])) < 0.6);
}

static void assert_cell_equals(Shot sheet, int column, int row, Shot single) {
    int gap = 0;
    for (int y = 0; y < BOOTH_HEIGHT; y++)
        for (int x = 0; x < BOOTH_WIDTH; x++)
            gap =
                MAX(gap, colors_gap(image_at(&sheet.image, column * BOOTH_WIDTH + x, row * BOOTH_HEIGHT + y),
                                    image_at(&single.image, x, y)));
    ck_assert_msg(gap == 0, "cell %d, %d is off by %d", column, row, gap);
}

START_TEST(a_sheet_holds_the_picture_of_each_camera) {
    booth_add(shapes_random_draft(4, 40));
    Shot sheet = booth_draw("'camera':{},'highlight':'5-9','views':['front','top','right','iso']");
    ck_assert(sheet.image.width == 2 * BOOTH_WIDTH && sheet.image.height == 2 * BOOTH_HEIGHT);
    const char *views[] = {"front", "top", "right", "iso"};
    for (int i = 0; i < 4; i++)
        assert_cell_equals(sheet, i % 2, i / 2,
                           booth_draw("'highlight':'5-9','camera':{'view':'%s'}", views[i]));

    sheet = booth_draw("'camera':{},'views':['top','left',{'azimuth':240}],'columns':2,'background':'blue'");
    assert_cell_equals(sheet, 0, 1, booth_draw("'camera':{'azimuth':240},'background':'blue'"));
    assert_cell_equals(sheet, 1, 1, booth_draw("'context':'hide','background':'blue'"));
    sheet = booth_draw("'camera':{'position':[0,0,30],'target':[0,0,0]},'views':[{'stereo':0.1}]");
    assert_cell_equals(sheet, 0, 0, booth_draw("'camera':{'position':[-1.5,0,30],'target':[-1.5,0,0]}"));

    Hits hits = booth_pick("'camera':{'view':'top'},'rect':[0,0,200,100]");
    const Hit *hit = &hits.hits[0];
    sheet = booth_draw("'camera':{},'views':['front','top'],'highlight':{'pixel':[%d,%d]}",
                       BOOTH_WIDTH + hit->pixel[0], hit->pixel[1]);
    assert_cell_equals(sheet, 0, 0, booth_draw("'camera':{'view':'front'},'highlight':%u", hit->node));
}

START_TEST(layers_share_depth_and_are_styled_on_their_own) {
    Draft *walls = draft_create(NULL), *cables = draft_create(NULL);
    shape_add_box(walls, &(ShapeDesc){.size = vec3(8, 8, 1), .color = RED});
    cables->up = UP_Z;
    shape_add_box(cables, &(ShapeDesc){.center = vec3(-2, -2, 2), .size = vec3(2, 2, 2), .color = BLUE});
    shape_add_box(cables, &(ShapeDesc){.center = vec3(2, 2, 2), .size = vec3(2, 2, 2), .color = BLUE});
    booth_add(walls);
    booth_add(cables);
    Shot both = booth_draw("'layers':[{'scene':'1'}]");
    ck_assert(shot_at(both, -2, 2).b > 150 && shot_at(both, 2, 2).r > 150);
    Hits hits = booth_pick("'layers':[{'scene':'1'}],'pixel':[120,30],'depth':3");
    ck_assert(hits.count == 2 && hits.hits[0].layer == 0 && hits.hits[1].layer == 1 &&
              hits.hits[1].node == 2);
    ASSERT_NEAR(hits.hits[1].point, vec3(2.05, 1.95, -1), 1e-5);
    hits = booth_pick("'layers':[{'scene':'1'}],'pixel':[80,30],'depth':3");
    ck_assert(hits.count == 2 && hits.hits[0].layer == 1 && hits.hits[1].layer == 0);

    Shot styled = booth_draw("'styles':[{'select':1,'color':'lime'}],'layers':[{'scene':'1','highlight':2}]");
    ASSERT_COLOR(shot_at(styled, -2, 2), shot_at(both, -2, 2), 0);
    ck_assert(shot_at(styled, 0, -2).g > 150 && shot_at(styled, 2, 2).r > shot_at(styled, 0, -2).r + 40);
    ck_assert_uint_eq(booth_pick("'context':'ghost','layers':[{'scene':'1'}],'pixel':[120,30]").hits[0].layer,
                      1);
    hits = booth_pick("'layers':[{'scene':'1','transform':{'translate':[5,0,0]}}],'pixel':[170,30]");
    ck_assert(hits.count == 1 && hits.hits[0].layer == 1 && hits.hits[0].node == 2);
    Shot pointed =
        booth_draw("'highlight':{'pixel':[80,30]},'layers':[{'scene':'1','highlight':{'pixel':[80,30]}}]");
    ck_assert_int_eq(shots_gap(pointed, booth_draw("'layers':[{'scene':'1','highlight':1}]")), 0);
}

START_TEST(a_bcf_viewpoint_sets_camera_clipping_visibility_and_colours) {
    Draft *draft = draft_create(NULL);
    const char *guids[] = {"selected", "coloured", "plain", "hidden"};
    for (int i = 0; i < 4; i++)
        shape_add_box(draft,
                      &(ShapeDesc){.name = guids[i], .center = vec3(4 * i - 6, 0, 0), .size = vec3(2, 4, 2)});
    booth_add(draft);
    Shot viewpoint =
        booth_draw("'camera':{},'bcf':{'orthogonal_camera':{'camera_view_point':{'x':0,'y':-20,'z':0},"
                   "'camera_direction':{'x':0,'y':20,'z':0},'camera_up_vector':{'x':0,'y':1,'z':3},'view_to_"
                   "world_scale':10},"
                   "'clipping_planes':[{'location':{'x':0,'y':0,'z':1},'direction':{'x':0,'y':0,'z':2}}],"
                   "'components':{'selection':[{'ifc_guid':'selected'},{'ifc_guid':'lost'}],"
                   "'coloring':[{'color':'800000ff','components':[{'ifc_guid':'coloured'}]}],"
                   "'visibility':{'default_visibility':true,'exceptions':[{'ifc_guid':'hidden'}]}}}");
    Shot spelt_out = booth_draw("'clip':[{'point':[0,1,0],'normal':[0,1,0]}],'highlight':1,"
                                "'styles':[{'select':2,'color':'#0000ff80'},{'select':4,'visible':false}]");
    ck_assert_int_le(shots_gap(viewpoint, spelt_out), 1);
    ck_assert_uint_eq(viewpoint.report.unmatched_guid_count, 1);
}

Suite *test_suite(void) {
    return SUITE_OF("views", the_best_view_looks_in_through_the_opening,
                    the_best_view_of_a_free_part_is_from_above_and_from_its_long_side,
                    a_sheet_holds_the_picture_of_each_camera, layers_share_depth_and_are_styled_on_their_own,
                    a_bcf_viewpoint_sets_camera_clipping_visibility_and_colours);
}
