#include "scene/base/random.h"
#include "scene/demo/demo.h"
#include "tests/support/shapes.h"
#include "tests/support/suite.h"

static Box loosened(Box box) {
    Vec3 margin = vec3(1e-5, 1e-5, 1e-5);
    return (Box){vec3_sub(box.min, margin), vec3_add(box.max, margin)};
}

static bool lies_below(const Scene *scene, uint32_t item, uint32_t sector) {
    uint32_t above = scene->item_sectors[item];
    while (above != sector && above != NO_INDEX)
        above = scene->sectors[above].parent;
    return above == sector;
}

static void assert_sector_sums_up_its_items(const Scene *scene, uint32_t index) {
    const SceneSector *sector = &scene->sectors[index];
    bool *has_item = memory_zeroed(scene->node_count, sizeof *has_item);
    uint32_t flags = 0;
    bool right = true;
    for (uint32_t item = 0; item < scene->item_count; item++)
        if (lies_below(scene, item, index)) {
            has_item[scene->items[item].node] = true;
            flags |= scene->items[item].flags;
            right &= box_contains(loosened(sector->bounds), scene_item_bounds(scene, item));
        }
    for (uint32_t node = 0; node < scene->node_count; node++)
        right &= index_set_contains(scene_index_set(scene, sector->nodes), node) == has_item[node];
    ck_assert(right && flags == sector->flags);
    free(has_item);
}

static void assert_cluster_sums_up_its_items(const Scene *scene, const SceneCluster *cluster) {
    Vec3 center = vec3_add(box_center(scene->sectors[scene->item_sectors[cluster->items.first]].bounds),
                           vec3_from_floats(cluster->extent.center));
    Vec3 half = vec3_from_floats(cluster->extent.half);
    IndexRange nodes[CLUSTER_MAX_ITEMS];
    IndexSet set = scene_index_set(scene, cluster->nodes);
    for (uint32_t i = 0; i < cluster->items.count; i++) {
        uint32_t item = cluster->items.first + i;
        nodes[i] = (IndexRange){scene->items[item].node, scene->items[item].node};
        ck_assert(index_set_contains(set, nodes[i].first));
        ck_assert(box_contains(loosened((Box){vec3_sub(center, half), vec3_add(center, half)}),
                               scene_item_bounds(scene, item)));
    }
    ck_assert_uint_eq(index_set_size(set),
                      index_set_size(index_set_from_ranges(nodes, cluster->items.count)));
}

START_TEST(sectors_and_clusters_hold_exactly_the_nodes_of_their_items) {
    for (uint32_t nodes = 1; nodes < 4000; nodes *= 15) {
        const Scene *scene = shapes_random_scene(nodes, nodes);
        ck_assert_uint_eq(scene->sectors[0].triangles, scene->triangles);
        for (uint32_t i = 0; i < scene->sector_count; i++)
            assert_sector_sums_up_its_items(scene, i);
        for (uint32_t i = 0; i < scene->cluster_count; i++)
            assert_cluster_sums_up_its_items(scene, &scene->clusters[i]);
        scene_release(scene);
    }
}

START_TEST(the_ground_does_not_swell_the_sectors_of_small_things) {
    Draft *draft = draft_create(NULL);
    uint32_t ground = shape_add_box(draft, &(ShapeDesc){.size = vec3(120, 0.1, 120)});
    for (int i = 0; i < 20; i++)
        shape_add_box(draft, &(ShapeDesc){.center = vec3(i % 5 * 20 - 40, 1, i % 4 * 20 - 30)});
    const Scene *scene = shapes_build(draft);
    ck_assert_uint_ge(scene->sector_count, 6);
    for (uint32_t i = 1; i < scene->sector_count; i++) {
        IndexSet nodes = scene_index_set(scene, scene->sectors[i].nodes);
        ck_assert(!index_set_contains(nodes, ground) || index_set_size(nodes) == 1);
    }
    scene_release(scene);
}

START_TEST(sizes_that_grow_without_end_keep_the_tree_shallow) {
    Draft *draft = draft_create(NULL);
    for (int i = 0; i < 1000; i++) {
        double size = pow(1.08, i - 100);
        shape_add_box(draft, &(ShapeDesc){.center = vec3(size, 0, 0), .size = vec3(size, size, size)});
    }
    const Scene *scene = shapes_build(draft); /* scene_open refuses a tree deeper than SECTOR_MAX_DEPTH */
    ck_assert_uint_eq(scene->item_count, 1000);
    scene_release(scene);
}

START_TEST(a_part_of_the_plant_lies_in_few_of_hundreds_of_sectors) {
    Draft *draft = draft_create(NULL);
    demo_generate(draft, &(DemoDesc){0});
    const Scene *scene = shapes_build(draft);
    ck_assert(scene->sector_count > 200 && scene->sector_count < 600);
    for (uint32_t node = 0; node < scene->node_count; node += 7) {
        if (scene->nodes[node].subtree_size > 1 || vec3_length(box_size(scene->nodes[node].bounds)) > 2)
            continue;
        int leaves = 0;
        for (const SceneSector *sector = scene->sectors; sector < scene->sectors + scene->sector_count;
             sector++)
            leaves +=
                sector->clusters.count && index_set_contains(scene_index_set(scene, sector->nodes), node);
        ck_assert_int_le(leaves, 3);
    }
    ck_assert(box_contains(scene->focus, scene->nodes[0].bounds));
    scene_release(scene);
}

/* A building 30 units wide, of so many blocks, and a cube of `size` at the origin. */
static bool focus_is_the_building(int blocks, double distance, double size) {
    Draft *draft = draft_create(NULL);
    shape_add_box(draft, &(ShapeDesc){.size = vec3(size, size, size)});
    uint32_t building = draft_add_node(draft, &(DraftNodeDesc){0});
    Random random = {1};
    for (int i = 0; i < blocks; i++) {
        double side = 30 / sqrt(blocks);
        Vec3 center = vec3(distance + random_between(&random, 0, 30 - side), 0, 0);
        center.z = random_between(&random, 0, 30 - side);
        shape_add_box(draft,
                      &(ShapeDesc){.parent = building, .center = center, .size = vec3(side, side, side)});
    }
    const Scene *scene = shapes_build(draft);
    bool cropped = box_contains(scene->nodes[building].bounds, scene->focus);
    ck_assert(box_contains(scene->focus, scene->nodes[cropped ? building : 0].bounds));
    scene_release(scene);
    return cropped;
}

START_TEST(the_focus_leaves_out_a_small_far_marker_and_nothing_else) {
    ck_assert(focus_is_the_building(1, 10000, 1));
    ck_assert(focus_is_the_building(40, 10000, 0.1));
    ck_assert(focus_is_the_building(2000, 6000000, 2));
    ck_assert(!focus_is_the_building(1, 10000, 20));
    ck_assert(!focus_is_the_building(40, 10000, 20));
    ck_assert(!focus_is_the_building(40, 100, 0.1));
    ck_assert(!focus_is_the_building(40, 300, 4));
}

Suite *test_suite(void) {
    return SUITE_OF("sectors", sectors_and_clusters_hold_exactly_the_nodes_of_their_items,
                    the_ground_does_not_swell_the_sectors_of_small_things,
                    sizes_that_grow_without_end_keep_the_tree_shallow,
                    a_part_of_the_plant_lies_in_few_of_hundreds_of_sectors,
                    the_focus_leaves_out_a_small_far_marker_and_nothing_else);
}
