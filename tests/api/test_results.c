/* The JSON and the headers that are answered. */
#include <cJSON.h>
#include <string.h>

#include "api/json_writer.h"
#include "api/problem.h"
#include "api/results.h"
#include "scene/base/random.h"
#include "tests/api/requests.h"
#include "tests/support/shapes.h"

static ARRAY(cJSON *) documents;
static Arena texts;

/* Frees the buffer. The tree lasts until the test ends. */
static const cJSON *parsed(Buffer *text) {
    cJSON *json = cJSON_ParseWithOpts(text->bytes, NULL, true);
    ck_assert_msg(json, "%.300s", text->bytes);
    ARRAY_PUSH(documents, json);
    buffer_free(text);
    return json;
}

static const cJSON *at(const cJSON *object, const char *name) {
    return cJSON_GetObjectItemCaseSensitive(object, name);
}

START_TEST(numbers_read_back_to_the_same_bits) {
    Random random = {3};
    for (int i = 0; i < 20000; i++) {
        uint64_t bits = random_next(&random);
        double number = random_between(&random, -1e7, 1e7);
        if (i % 2)
            memcpy(&number, &bits, sizeof number);
        Buffer text = {0};
        json_write_number(&text, number);
        if (isfinite(number) ? strtod(text.bytes, NULL) != number : strcmp(text.bytes, "null") != 0)
            ck_abort_msg("%a became %s", number, text.bytes);
        buffer_free(&text);
    }
}
END_TEST

START_TEST(a_written_camera_is_read_back_exactly) {
    Camera camera = {vec3(6e6 + 0.1, 1.0 / 3, -2e-9), vec3(0.1 + 0.2, 0, 0), vec3(0, 1, 0), .fov = 100.0 / 7};
    for (int i = 0; i < 2; i++) {
        camera.view_height = i * M_PI;
        Buffer text = {0};
        buffer_append_text(&text, "?camera=");
        results_write_camera(&text, &camera);
        const CameraRequest *read = &render_of(text.bytes)->view.camera;
        ck_assert_mem_eq(read->position, &camera.position, sizeof(Vec3));
        ck_assert_mem_eq(read->target, &camera.target, sizeof(Vec3));
        ck_assert(read->view_height == camera.view_height && (i == 1 || read->fov == camera.fov));
        buffer_free(&text);
    }
}
END_TEST

START_TEST(text_stays_text) {
    Error error = {0};
    error_set_field(&error, ERROR_NO_MATCH, "a\"b", "\\ \n \x01 \xe2\x82\xac </script>");
    Buffer text = {0};
    problem_write(&text, &error);
    const cJSON *problem = parsed(&text);
    ck_assert_str_eq(at(problem, "detail")->valuestring, error.detail);
    ck_assert_str_eq(at(problem, "field")->valuestring, "a\"b");
    ck_assert_int_eq(at(problem, "status")->valueint, 422);
    json_write_text(&text, "a\xff");
    ck_assert_str_eq(parsed(&text)->valuestring, "a\xef\xbf\xbd");
}
END_TEST

START_TEST(unmatched_guids_cannot_break_or_flood_a_header) {
    const char *guids[500] = {"2MF28Nhm$Bi_VyFakgdbCT", "a\r\nSet-Cookie: \xc3\xbc"};
    for (size_t i = 2; i < COUNT_OF(guids); i++)
        guids[i] = arena_printf(&texts, "%300zu", i);
    Hits hits = {.report = {.unmatched_guids = guids, .unmatched_guid_count = COUNT_OF(guids)}};
    Headers headers = results_pick_headers(&hits, &texts);
    const char *start = "2MF28Nhm$Bi_VyFakgdbCT, a%0D%0ASet-Cookie%3A%20%C3%BC, ";
    ck_assert_mem_eq(headers.items[1].value, start, strlen(start));
    ck_assert_uint_le(strlen(headers.items[1].value), 2048);
    ck_assert_str_eq(headers.items[2].value, "500");
}
END_TEST

START_TEST(a_node_has_its_path_and_family) {
    Draft *draft = draft_create(NULL);
    uint32_t area = draft_add_node(draft, &(DraftNodeDesc){.name = "Area 10"});
    uint32_t unnamed = draft_add_node(draft, &(DraftNodeDesc){.parent = area});
    shape_add_box(draft, &(ShapeDesc){"Motor", "{\"kW\": 5}", .parent = unnamed, .size = vec3(2, 4, 6)});
    draft_add_node(draft, &(DraftNodeDesc){area, .name = "Empty"});
    const Scene *scene = shapes_build(draft);
    Buffer text = {0};
    Error error = {0};
    ASSERT_OK(results_write_node(&text, scene, "3", &error), error);
    ck_assert_str_eq(
        text.bytes,
        requoted("{'treeIndex':3,'name':'Motor','path':'Area 10 / Motor','parent':2,'subtreeSize':1,"
                 "'childCount':0,'bounds':{'min':[-1,-2,-3],'max':[1,2,3]},'properties':{'kW': 5}}"));
    buffer_free(&text);
    ASSERT_OK(results_write_nodes(&text, scene, NULL, 0, &error), error);
    const cJSON *nodes = at(parsed(&text), "nodes");
    ck_assert(cJSON_IsNull(at(nodes->child, "parent")) &&
              cJSON_IsNull(at(cJSON_GetArrayItem(nodes, 4), "bounds")));
    ck_assert_int_eq(at(cJSON_GetArrayItem(nodes, 1), "childCount")->valueint, 2);
    ck_assert(!results_write_node(&text, scene, "5", &error) && error.code == ERROR_NOT_FOUND);
    ck_assert(!results_write_node(&text, scene, "4294967297", &error) && error.code == ERROR_NOT_FOUND);
    ck_assert(!results_write_node(&text, scene, "-1", &error) && error.code == ERROR_INVALID_VALUE);
    const Parameter bad[] = {
        {"limit", .value = "0"}, {"cursor", .value = "x"}, {"parent", .value = "9"}, {"nmae", .value = "a"}};
    for (size_t i = 0; i < COUNT_OF(bad); i++) {
        ck_assert(!results_write_nodes(&text, scene, &bad[i], 1, &error));
        ck_assert_str_eq(error.field, bad[i].name);
    }
    scene_release(scene);
}
END_TEST

/* Follows `next` from `start`, and counts how often each node comes. */
static void walk_pages(const Scene *scene, const char *name, const char *parent, uint32_t start, int *seen) {
    const char *cursor = arena_printf(&texts, "%u", start);
    while (cursor) {
        Parameter query[] = {{"name", .value = name},
                             {"parent", .value = parent},
                             {"limit", .value = "7"},
                             {"cursor", .value = cursor}};
        Buffer text = {0};
        Error error = {0};
        ASSERT_OK(results_write_nodes(&text, scene, query, COUNT_OF(query), &error), error);
        const cJSON *page = parsed(&text), *node = NULL;
        cursor = cJSON_GetStringValue(at(page, "next"));
        ck_assert(!cursor || cJSON_GetArraySize(at(page, "nodes")) == 7);
        cJSON_ArrayForEach(node, at(page, "nodes")) seen[at(node, "treeIndex")->valueint]++;
    }
}

START_TEST(pages_hold_each_match_once) {
    enum {
        NODES = 120
    };
    const Scene *scene = shapes_random_scene(5, NODES);
    Random random = {5};
    for (uint32_t round = 0; round < 90; round++) {
        uint32_t parent = round % 3 ? scene->nodes[1 + random_below(&random, NODES)].parent : NO_INDEX;
        uint32_t start = round % 5 ? 0 : random_below(&random, NODES + 9);
        bool by_name = round % 2;
        int seen[NODES + 1] = {0};
        walk_pages(scene, by_name ? "*1*" : NULL,
                   parent == NO_INDEX ? NULL : arena_printf(&texts, "%u", parent), start, seen);
        for (uint32_t node = 0; node <= NODES; node++)
            ck_assert_int_eq(seen[node], node >= start &&
                                             (parent == NO_INDEX || scene->nodes[node].parent == parent) &&
                                             (!by_name || strchr(scene_node_name(scene, node), '1')));
    }
    scene_release(scene);
}
END_TEST

START_TEST(sectors_and_nodes_speak_of_tree_indices) {
    const uint32_t indices[] = {5, 6, 7, 20, 3000000, 3000001};
    Draft *draft = draft_create(NULL);
    for (size_t i = 0; i < COUNT_OF(indices); i++)
        shape_add_box(draft, &(ShapeDesc){.tree_index = indices[i]});
    const Scene *scene = shapes_build(draft);
    Buffer text = {0};
    results_write_sectors(&text, scene);
    ck_assert_ptr_nonnull(strstr(text.bytes, "\"treeIndices\":[[5,7],[20,20],[3000000,3000001]]"));
    ck_assert(cJSON_IsNull(at(at(parsed(&text), "sectors")->child, "parent")));
    Error error = {0};
    Parameter query[] = {{"cursor", .value = "8"}, {"limit", .value = "1"}};
    ASSERT_OK(results_write_nodes(&text, scene, query, COUNT_OF(query), &error), error);
    const cJSON *page = parsed(&text);
    ck_assert_int_eq(at(at(page, "nodes")->child, "treeIndex")->valueint, 20);
    ck_assert_str_eq(at(page, "next")->valuestring, "3000000");
    scene_release(scene);
}
END_TEST

Suite *test_suite(void) {
    return SUITE_OF("results", numbers_read_back_to_the_same_bits, a_written_camera_is_read_back_exactly,
                    text_stays_text, unmatched_guids_cannot_break_or_flood_a_header,
                    a_node_has_its_path_and_family, pages_hold_each_match_once,
                    sectors_and_nodes_speak_of_tree_indices);
}
