#include <string.h>

#include "scene/base/random.h"
#include "scene/demo/demo.h"
#include "tests/support/shapes.h"
#include "tests/support/suite.h"

static Draft *make_plant(uint64_t triangles, uint64_t seed) {
    Draft *draft = draft_create(NULL);
    Error error = {0};
    demo_generate(draft, &(DemoDesc){triangles, seed});
    ASSERT_OK(draft_ok(draft, &error), error);
    return draft;
}

static uint32_t find_child(const Draft *draft, uint32_t parent, const char *name) {
    for (uint32_t i = 1; i < draft->nodes.count; i++)
        if (draft->nodes.items[i].parent == parent && strcmp(draft->nodes.items[i].name, name) == 0)
            return i;
    ck_abort_msg("there is no %s", name);
}

static Hash revision_of(uint64_t triangles, uint64_t seed) {
    const Scene *scene = shapes_build(make_plant(triangles, seed));
    Hash revision = scene->revision;
    scene_release(scene);
    return revision;
}

START_TEST(every_size_is_met_and_has_the_first_pump) {
    Random random = {1};
    for (uint64_t size = DEMO_MIN_TRIANGLES; size < 5000000; size += size / 5) {
        Draft *draft = make_plant(size, random_next(&random));
        ck_assert_double_eq_tol((double)draft->triangles, (double)size, 0.02 * (double)size);
        find_child(draft, find_child(draft, find_child(draft, DRAFT_ROOT, "Area 10"), "P-101A"), "Motor");
        draft_destroy(draft);
    }
}

START_TEST(the_smallest_size_is_met_whatever_the_seed) {
    for (uint64_t seed = 0; seed < 16; seed++) {
        Draft *draft = make_plant(DEMO_MIN_TRIANGLES, seed);
        ck_assert_double_eq_tol((double)draft->triangles, DEMO_MIN_TRIANGLES, DEMO_MIN_TRIANGLES * 0.02);
        draft_destroy(draft);
    }
}

START_TEST(a_large_plant_shares_its_meshes) {
    Draft *draft = make_plant(10000000, 0);
    uint64_t stored = 0;
    for (size_t i = 0; i < draft->meshes.count; i++)
        stored += draft->meshes.items[i].index_count / 3;
    ck_assert_uint_lt(stored * 20, draft->triangles);
    ck_assert_uint_gt(draft->triangles / draft->placements.count, 150);
    ck_assert_uint_lt(draft->triangles / draft->placements.count, 400);
    draft_destroy(draft);
}

START_TEST(the_default_plant_has_the_parts_that_the_docs_name) {
    Draft *draft = make_plant(0, 0);
    ck_assert_double_eq_tol((double)draft->triangles, DEMO_DEFAULT_TRIANGLES, DEMO_DEFAULT_TRIANGLES * 0.02);
    find_child(draft, find_child(draft, DRAFT_ROOT, "Area 10"), "P-101B");
    uint32_t vessel = find_child(draft, find_child(draft, DRAFT_ROOT, "Area 20"), "V-204");
    ck_assert_ptr_nonnull(strstr(draft->nodes.items[vessel].properties, "\"tag\":\"V-204\""));
    draft_destroy(draft);
}

START_TEST(the_seed_alone_decides_the_plant) {
    Hash first = revision_of(DEMO_MIN_TRIANGLES, 7);
    ck_assert(hash_equal(first, revision_of(DEMO_MIN_TRIANGLES, 7)));
    ck_assert(!hash_equal(first, revision_of(DEMO_MIN_TRIANGLES, 8)));
}

static uint64_t edge_hash(const float *from, const float *to) {
    return XXH3_64bits_withSeed(to, 3 * sizeof(float), XXH3_64bits(from, 3 * sizeof(float)));
}

/* In a closed mesh every edge is run along as often backwards as forwards, so their hashes cancel. */
static void assert_outward_solid(const DraftMesh *mesh, const char *name) {
    uint64_t balance = 0;
    double volume = 0;
    size_t inward_normals = 0;
    for (size_t i = 0; i < mesh->index_count; i++) {
        const float *corners[3];
        for (size_t k = 0; k < 3; k++)
            corners[k] = &mesh->positions[mesh->indices[i - i % 3 + (i + k) % 3] * 3];
        Vec3 a = vec3_from_floats(corners[0]);
        Vec3 face =
            vec3_cross(vec3_sub(vec3_from_floats(corners[1]), a), vec3_sub(vec3_from_floats(corners[2]), a));
        balance += edge_hash(corners[0], corners[1]) - edge_hash(corners[1], corners[0]);
        volume += vec3_dot(a, face);
        inward_normals += vec3_dot(face, vec3_from_floats(&mesh->normals[mesh->indices[i] * 3])) <= 0;
    }
    ck_assert_msg(balance == 0, "%s is not closed", name);
    ck_assert_msg(volume > 0, "%s is inside out", name);
    ck_assert_msg(inward_normals == 0, "%s has normals that point inwards", name);
}

START_TEST(every_mesh_is_a_closed_outward_solid) {
    Draft *draft = make_plant(DEMO_DEFAULT_TRIANGLES, 0);
    bool *checked = memory_zeroed(draft->meshes.count, sizeof *checked);
    for (size_t i = 0; i < draft->placements.count; i++) {
        const DraftPlacement *placement = &draft->placements.items[i];
        if (!checked[placement->mesh])
            assert_outward_solid(&draft->meshes.items[placement->mesh],
                                 draft->nodes.items[placement->node].name);
        checked[placement->mesh] = true;
    }
    free(checked);
    draft_destroy(draft);
}

static bool boxes_touch(const Box *a, const Box *b) {
    const double gap = 0.002;
    for (int axis = 0; axis < 3; axis++)
        if (a->min.at[axis] > b->max.at[axis] + gap || b->min.at[axis] > a->max.at[axis] + gap)
            return false;
    return true;
}

/* Starting from the ground, parts are moved to the front of the list as their bounds touch one that is. */
START_TEST(nothing_floats) {
    const Scene *scene = shapes_build(make_plant(DEMO_DEFAULT_TRIANGLES, 0));
    ARRAY(const SceneNode *) parts = {0};
    for (uint32_t node = 0; node < scene->node_count; node++)
        if (scene->nodes[node].subtree_size == 1)
            ARRAY_PUSH(parts, &scene->nodes[node]);
    Box ground = scene->nodes[0].bounds;
    ground.max.y = ground.min.y;
    size_t held = 0;
    for (size_t next = 0; next <= held; next++) {
        const Box *support = next == 0 ? &ground : &parts.items[next - 1]->bounds;
        for (size_t i = held; i < parts.count; i++) {
            const SceneNode *part = parts.items[i];
            if (boxes_touch(support, &part->bounds)) {
                parts.items[i] = parts.items[held];
                parts.items[held++] = part;
            }
        }
    }
    if (held < parts.count)
        ck_abort_msg("%s floats", scene->strings + parts.items[held]->name);
    ARRAY_FREE(parts);
    scene_release(scene);
}

Suite *test_suite(void) {
    return SUITE_OF("demo plant", every_size_is_met_and_has_the_first_pump,
                    the_smallest_size_is_met_whatever_the_seed, a_large_plant_shares_its_meshes,
                    the_default_plant_has_the_parts_that_the_docs_name, the_seed_alone_decides_the_plant,
                    every_mesh_is_a_closed_outward_solid, nothing_floats);
}
