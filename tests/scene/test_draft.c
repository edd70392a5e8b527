#include <string.h>
#include <unistd.h>

#include "scene/builder/builder.h"
#include "tests/support/shapes.h"
#include "tests/support/suite.h"

static const float corners[] = {0, 0, 0, 1, 0, 0, 0, 1, 0};

/* Destroys the draft. */
static void assert_refused(Draft *draft, ErrorCode code, const char *words) {
    Error error = {0};
    const char *path = scratch_path("refused.pack");
    ck_assert(!scene_build(&(BuildDesc){.draft = draft, .path = path}, &error));
    ck_assert_int_eq(error.code, code);
    ck_assert_msg(strstr(error.detail, words), "\"%s\" lacks \"%s\"", error.detail, words);
    ck_assert_int_ne(access(path, F_OK), 0);
    draft_destroy(draft);
}

START_TEST(the_first_fault_is_kept) {
    Draft *draft = draft_create(NULL);
    draft_add_mesh(draft, &(DraftMesh){.vertex_count = 3,
                                       .positions = corners,
                                       .indices = (uint32_t[]){0, 1, 3},
                                       .index_count = 3});
    ck_assert_uint_eq(draft_add_node(draft, &(DraftNodeDesc){.parent = 9}), 0);
    ck_assert_uint_eq(draft_add_node(draft, &(DraftNodeDesc){0}), 0);
    assert_refused(draft, ERROR_MALFORMED_MODEL, "index past its last vertex");
}

START_TEST(numbers_must_be_finite_and_in_range) {
    Draft *draft = draft_create(NULL);
    draft_add_mesh(draft, &(DraftMesh){.vertex_count = 1, .positions = (float[]){0, NAN, 0}});
    assert_refused(draft, ERROR_MALFORMED_MODEL, "position");
    draft = draft_create(NULL);
    shape_add_box(draft, &(ShapeDesc){.center = vec3(INFINITY, 0, 0)});
    assert_refused(draft, ERROR_MALFORMED_MODEL, "transform");
    draft = draft_create(NULL);
    Affine huge = affine_from_parts(vec3(0, 0, 0), (double[]){1, 2, 3, 4}, vec3(1e200, 1e200, 1e200));
    uint32_t parent = draft_add_node(draft, &(DraftNodeDesc){.transform = &huge});
    shape_add_sphere(draft, &(ShapeDesc){.parent = parent, .transform = &huge});
    assert_refused(draft, ERROR_MALFORMED_MODEL, "node 2");
}

START_TEST(a_broken_limit_names_its_flag) {
    const struct {
        ImportLimits just_enough, too_tight;
        const char *flag;
    } cases[] = {{{.nodes = 3}, {.nodes = 2}, "--max-nodes"},
                 {{.depth = 3}, {.depth = 2}, "--max-depth"},
                 {{.triangles = 36}, {.triangles = 35}, "--max-triangles"},
                 {{.texture_size = 2}, {.texture_size = 1}, "--max-texture-size"}};
    for (size_t i = 0; i < 2 * COUNT_OF(cases); i++) {
        Draft *draft = draft_create(i % 2 ? &cases[i / 2].too_tight : &cases[i / 2].just_enough);
        for (uint32_t parent = 0; parent < 3; parent++)
            shape_add_box(draft, &(ShapeDesc){.parent = parent});
        draft_add_texture(draft, &(DraftTexture){2, 1, (Color[2]){{0}}});
        if (i % 2)
            assert_refused(draft, ERROR_LIMIT_EXCEEDED, cases[i / 2].flag);
        else
            scene_release(shapes_build(draft));
    }
}

START_TEST(names_come_out_as_utf8) {
    Draft *draft = draft_create(NULL);
    draft_add_node(draft, &(DraftNodeDesc){.name = "T\xfcr \x80", .properties = "{\"a\":1}"});
    draft_add_node(draft, &(DraftNodeDesc){.name = "Tür 門"});
    const Scene *scene = shapes_build(draft);
    ck_assert_str_eq(scene_node_name(scene, 0), "");
    ck_assert_str_eq(scene_node_name(scene, 1), "Tür €");
    ck_assert_str_eq(scene_node_name(scene, 2), "Tür 門");
    ck_assert_str_eq(scene->strings + scene->nodes[1].properties, "{\"a\":1}");
    scene_release(scene);
}

START_TEST(a_flood_of_warnings_is_summed_up) {
    Draft *draft = draft_create(NULL);
    for (int i = 0; i < 2000; i++)
        draft_warn(draft, "texture %d is missing", i / 2);
    const Scene *scene = shapes_build(draft);
    ck_assert_uint_eq(scene->warning_count, 51);
    ck_assert_str_eq(scene->strings + scene->warnings[1], "texture 1 is missing");
    ck_assert_str_eq(scene->strings + scene->warnings[50], "and 950 more");
    scene_release(scene);
}

START_TEST(equal_meshes_and_materials_are_stored_once) {
    Draft *draft = draft_create(NULL);
    for (int i = 0; i < 100; i++)
        shape_add_sphere(draft, &(ShapeDesc){.center = vec3(i, 0, 0), .color = {.r = i % 2 ? 200 : 100}});
    ck_assert_uint_eq(draft->materials.count, 2);
    const Scene *scene = shapes_build(draft);
    ck_assert_uint_eq(scene->piece_count, 1);
    ck_assert_uint_eq(scene->item_count, 100);
    scene_release(scene);
}

Suite *test_suite(void) {
    return SUITE_OF("draft", the_first_fault_is_kept, numbers_must_be_finite_and_in_range,
                    a_broken_limit_names_its_flag, names_come_out_as_utf8, a_flood_of_warnings_is_summed_up,
                    equal_meshes_and_materials_are_stored_once);
}
