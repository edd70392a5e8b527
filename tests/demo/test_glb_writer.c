#include <string.h>

#include "scene/base/file.h"
#include "scene/demo/demo.h"
#include "scene/demo/glb_writer.h"
#include "scene/import/load.h"
#include "tests/support/shapes.h"
#include "tests/support/suite.h"

static Draft *write_and_read(const Draft *draft) {
    const char *path = scratch_path("model.glb");
    Buffer file = {0};
    Error error = {0};
    Draft *read = draft_create(NULL);
    ASSERT_OK(glb_write(draft, path, &error), error);
    ASSERT_OK(file_read(path, &file, &error), error);
    LoadDesc desc = {.bytes = {(const uint8_t *)file.bytes, file.size}, .name = "model.glb"};
    ASSERT_OK(draft_load(&desc, read, &error), error);
    ck_assert_uint_eq(read->warnings.count, 0);
    buffer_free(&file);
    return read;
}

static bool same_bounds(Box a, Box b) {
    if (box_is_empty(a) || box_is_empty(b))
        return box_is_empty(a) == box_is_empty(b);
    return vec3_length(vec3_sub(a.min, b.min)) + vec3_length(vec3_sub(a.max, b.max)) < 1e-3;
}

/* Destroys both drafts. */
static void assert_same_scene(Draft *original, Draft *read) {
    const Scene *expected = shapes_build(original);
    const Scene *actual = shapes_build(read);
    ck_assert_uint_eq(actual->triangles, expected->triangles);
    ck_assert_uint_eq(actual->node_count, expected->node_count);
    for (uint32_t i = 1; i < expected->node_count; i++) {
        const SceneNode *a = &actual->nodes[i];
        const SceneNode *b = &expected->nodes[i];
        if (a->parent != b->parent || !same_bounds(a->bounds, b->bounds) ||
            strcmp(scene_node_name(actual, i), scene_node_name(expected, i)) != 0 ||
            strcmp(actual->strings + a->properties, expected->strings + b->properties) != 0)
            ck_abort_msg("node %u, %s, has changed", i, scene_node_name(expected, i));
    }
    scene_release(expected);
    scene_release(actual);
}

START_TEST(the_plant_comes_back_with_its_meshes_shared) {
    Draft *draft = draft_create(NULL);
    demo_generate(draft, &(DemoDesc){.triangles = 100000});
    Draft *read = write_and_read(draft);
    ck_assert_uint_lt(read->meshes.count * 4, read->placements.count);
    assert_same_scene(draft, read);
}

START_TEST(random_drafts_come_back) {
    for (uint64_t seed = 0; seed < 8; seed++) {
        Draft *draft = shapes_random_draft(seed, 60);
        assert_same_scene(draft, write_and_read(draft));
    }
}

START_TEST(odd_names_and_bare_nodes_come_back) {
    Draft *draft = draft_create(NULL);
    draft_add_node(draft, &(DraftNodeDesc){.name = "6\" line \\ \n Süd", .properties = "{\"a\":\"\\\"\"}"});
    draft_add_node(draft, &(DraftNodeDesc){0});
    shape_add_box(draft, &(ShapeDesc){.name = "box", .parent = 2});
    assert_same_scene(draft, write_and_read(draft));
}

START_TEST(materials_and_textures_come_back) {
    const Color pixels[] = {{255, 0, 0, 255}, {0, 90, 200, 40}};
    Draft *draft = draft_create(NULL);
    Material material = {.color = {0.1F, 0.2F, 0.3F, 0.4F},
                         .roughness = 0.7F,
                         .alpha_cutoff = 0.25F,
                         .alpha_mode = ALPHA_MASK,
                         .unlit = true,
                         .wrap = {WRAP_CLAMP, WRAP_MIRROR},
                         .nearest = true};
    material.texture = draft_add_texture(draft, &(DraftTexture){2, 1, pixels});
    DraftPlacement placement = {.node = draft_add_node(draft, &(DraftNodeDesc){0}),
                                .mesh = shape_add_mesh(draft, SHAPE_QUAD, 0),
                                .material = draft_add_material(draft, &material)};
    draft_place(draft, &placement);
    Draft *read = write_and_read(draft);
    ck_assert_mem_eq(&read->materials.items[read->placements.items[0].material], &material, sizeof material);
    ck_assert_mem_eq(read->textures.items[0].pixels, pixels, sizeof pixels);
    assert_same_scene(draft, read);
}

START_TEST(geometry_on_the_root_goes_into_a_last_node) {
    Draft *draft = draft_create(NULL);
    draft_place(draft, &(DraftPlacement){DRAFT_ROOT, shape_add_mesh(draft, SHAPE_QUAD, 0), NO_INDEX, NULL});
    shape_add_box(draft, &(ShapeDesc){.name = "box"});
    const Scene *scene = shapes_build(write_and_read(draft));
    ck_assert_uint_eq(scene->node_count, 3);
    ck_assert_uint_eq(scene->triangles, 14);
    ck_assert_str_eq(scene_node_name(scene, 1), "box");
    scene_release(scene);
    draft_destroy(draft);
}

START_TEST(a_failed_write_names_the_file_and_the_cause) {
    Draft *draft = shapes_random_draft(1, 10);
    Error error = {0};
    ck_assert(!glb_write(draft, scratch_path("missing/plant.glb"), &error));
    ck_assert_ptr_nonnull(strstr(error.detail, "missing/plant.glb"));
    ck_assert(!glb_write(draft, "/dev/full", &error));
    ck_assert_int_eq(error.code, ERROR_STORAGE_FULL);
    draft_destroy(draft);
}

Suite *test_suite(void) {
    return SUITE_OF("GLB writer", the_plant_comes_back_with_its_meshes_shared, random_drafts_come_back,
                    odd_names_and_bare_nodes_come_back, materials_and_textures_come_back,
                    geometry_on_the_root_goes_into_a_last_node, a_failed_write_names_the_file_and_the_cause);
}
