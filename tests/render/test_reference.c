/* Speed never changes the answer: the culled and cached path gives the bytes of `culling: false`. */
#include <string.h>

#include "scene/demo/demo.h"
#include "tests/render/random_view.h"

enum {
    NODES = 150
};

static void assert_same(Shot culled, Shot reference, const char *members) {
    if (culled.file.size == reference.file.size &&
        memcmp(culled.file.bytes, reference.file.bytes, culled.file.size) == 0)
        return;
    size_t first = 0;
    int count = 0;
    for (size_t i = image_pixel_count(&culled.image); i-- > 0;)
        if (culled.image.pixels ? colors_gap(culled.image.pixels[i], reference.image.pixels[i])
                                : culled.ids[i] != reference.ids[i])
            first = i, count++;
    ck_abort_msg("%d pixels differ, from (%zu, %zu) on, for %s", count, first % (size_t)culled.image.width,
                 first / (size_t)culled.image.width, members);
}

/* Returns whether the view came from the cache. */
static bool check_view(const char *setting, const char *highlight) {
    const char *members = arena_printf(staging_arena(), "%s,%s", setting, highlight);
    Shot culled = booth_draw("%s", members);
    assert_same(culled, booth_draw("%s,'culling':false", members), members);
    return culled.report.view_was_cached;
}

START_TEST(random_views_equal_the_reference_cold_and_cached) {
    uint64_t cached = 0;
    for (uint64_t seed = 1; seed <= random_rounds(24); seed++) {
        if (seed % 8 == 1) {
            booth_clear();
            booth_add(shapes_random_draft(seed, NODES));
            booth_add(shapes_random_draft(seed + 1, NODES));
        }
        Random random = {seed};
        const char *setting = random_setting(&random, NODES, true);
        for (int i = 0; i < 2; i++)
            cached += check_view(setting, random_highlight(&random, NODES));
    }
    ck_assert_uint_gt(cached, random_rounds(24) / 3);
}

START_TEST(random_ids_equal_the_reference) {
    booth_add(shapes_random_draft(7, NODES));
    for (uint64_t seed = 1; seed <= random_rounds(20); seed++) {
        Random random = {seed};
        const char *setting = random_setting(&random, NODES, false);
        check_view(setting, arena_printf(staging_arena(), "%s,'output':'ids','format':'raw'",
                                         random_highlight(&random, NODES)));
    }
}

/* Large enough for occlusion culling, levels of detail and triangles far smaller than a pixel. */
START_TEST(the_plant_equals_the_reference_from_far_and_near) {
    Draft *draft = draft_create(NULL);
    demo_generate(draft, &(DemoDesc){.triangles = 150000});
    const Scene *plant = booth_add(draft);
    Box bounds = plant->nodes[0].bounds;
    for (uint64_t seed = 1; seed <= random_rounds(4); seed++) {
        Random random = {seed};
        Vec3 eye;
        for (int i = 0; i < 3; i++)
            eye.at[i] = random_between(&random, bounds.min.at[i], bounds.max.at[i]) * (seed % 2 ? 0.4 : 3);
        const char *setting = arena_printf(
            staging_arena(),
            "'width':800,'height':450,'quality':'%s','camera':{'position':[%f,%f,%f],'target':[0,2,0]}",
            seed % 4 == 1 ? "medium" : "low", eye.x, eye.y + 1, eye.z);
        check_view(setting, random_highlight(&random, plant->node_count - 1));
    }
}

/* The assistant starts with the first frame that is large enough, and takes half of those after it. */
START_TEST(frames_drawn_in_halves_equal_the_reference) {
    booth_add(shapes_random_draft(11, NODES));
    const char *const extras[] = {"'quality':'low'", "'quality':'medium'",
                                  "'quality':'medium','context':'ghost'",
                                  "'quality':'medium','clip':[{'point':[0,0,1],'normal':[0.2,0.1,1]}]"};
    for (size_t i = 0; i < random_rounds(COUNT_OF(extras)); i++)
        check_view(arena_printf(staging_arena(),
                                "'width':611,'height':403,'camera':{'azimuth':%zu,'zoom':2.5},%s", 37 * i,
                                extras[i % COUNT_OF(extras)]),
                   "'highlight':['1-100']");
}

/* The glass pass and the highlight pass must agree on every sample along the edges. */
START_TEST(highlighted_parts_that_a_style_makes_glass_equal_the_reference) {
    booth_add(shapes_random_draft(12, NODES));
    for (int azimuth = 10; azimuth < 360; azimuth += 70)
        check_view(arena_printf(staging_arena(),
                                "'width':480,'height':360,'camera':{'azimuth':%d,'zoom':2},'styles':[{'"
                                "select':['1-80'],'opacity':0.5}]",
                                azimuth),
                   "'highlight':[0]");
}

START_TEST(a_picture_abandoned_at_any_step_leaves_nothing_in_the_next) {
    booth_open((EngineDesc){.view_cache_bytes = 1000});
    booth_add(shapes_random_draft(13, NODES));
    const char *const outputs[] = {"'quality':'low'", "'quality':'medium'", "'output':'ids'"};
    for (size_t i = 0; i < COUNT_OF(outputs); i++) {
        const char *view =
            arena_printf(staging_arena(), "%s,'camera':{'zoom':2},'context':'ghost'", outputs[i]);
        const char *abandoned = arena_printf(staging_arena(), "%s,'highlight':[0]", view);
        Shot expected = booth_draw("%s,'highlight':['40-70']", view);
        int steps = 0;
        for (; booth_abandon(abandoned, steps); steps++)
            assert_same(booth_draw("%s,'highlight':['40-70']", view), expected, view);
        ck_assert_int_ge(steps, 2);
    }
}

START_TEST(a_cache_too_small_for_a_frame_and_a_budget_too_small_for_the_scene_change_nothing) {
    booth_open((EngineDesc){.view_cache_bytes = 1000, .memory_bytes = 1000});
    booth_add(shapes_random_draft(3, NODES));
    for (int i = 0; i < 2; i++)
        ck_assert(!check_view("'camera':{},'quality':'medium'", "'highlight':[5,40]"));
}

START_TEST(tiles_are_cached_and_equal_the_reference) {
    booth_open((EngineDesc){.tile_side = 96});
    booth_add(shapes_random_draft(4, NODES));
    ck_assert(!check_view("'width':330,'height':200,'camera':{}", "'highlight':[5,40]"));
    ck_assert(check_view("'width':330,'height':200,'camera':{}", "'highlight':['60-90']"));
}

Suite *test_suite(void) {
    return SUITE_OF("reference", random_views_equal_the_reference_cold_and_cached,
                    random_ids_equal_the_reference, the_plant_equals_the_reference_from_far_and_near,
                    frames_drawn_in_halves_equal_the_reference,
                    highlighted_parts_that_a_style_makes_glass_equal_the_reference,
                    a_picture_abandoned_at_any_step_leaves_nothing_in_the_next,
                    a_cache_too_small_for_a_frame_and_a_budget_too_small_for_the_scene_change_nothing,
                    tiles_are_cached_and_equal_the_reference);
}
