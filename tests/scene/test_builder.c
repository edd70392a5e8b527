#include "tests/support/shapes.h"
#include "tests/support/suite.h"

START_TEST(every_placed_triangle_is_in_the_root_sector) {
    for (uint32_t nodes = 0; nodes < 3000; nodes = 3 * nodes + 1) {
        const Scene *scene = shapes_random_scene(nodes, nodes);
        ck_assert_uint_eq(scene->node_count, nodes + 1);
        ck_assert_uint_eq(scene->sectors[0].triangles, scene->triangles);
        scene_release(scene);
    }
}

Suite *test_suite(void) {
    return SUITE_OF("builder", every_placed_triangle_is_in_the_root_sector);
}
