/* Uploading, replacing and deleting scenes, and the limits on that. */
#include <signal.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "tests/server/fixtures.h"

static int scene_count(Daemon *daemon) {
    return cJSON_GetArraySize(cJSON_GetObjectItem(daemon_get(daemon, "/v1/scenes")->json, "scenes"));
}

START_TEST(a_scene_is_created_replaced_kept_and_deleted) {
    const char *data = scratch_path("data");
    Daemon *daemon = DAEMON_START("--data", data);
    const char *empty = tree_of(data);
    const char *id = "H%C3%A4user%20%3C1%3E";
    const HttpResponse *created = daemon_upload(daemon, id, fixture_model(1));
    ASSERT_STATUS(created, 201);
    ck_assert_str_eq(http_json_text(created, "id"), "Häuser <1>");
    ck_assert_str_eq(daemon_get(daemon, "%s", http_header(created, "Location"))->body.bytes,
                     created->body.bytes);
    const HttpResponse *first = small_picture(daemon, id);

    const char *revision = http_json_text(created, "revision");
    ck_assert_str_eq(http_json_text(daemon_upload(daemon, id, fixture_model(1)), "revision"), revision);
    const HttpResponse *turned = daemon_upload(daemon, text_of("%s?up=z", id), fixture_model(1));
    ASSERT_STATUS(turned, 200);
    ck_assert_str_eq(http_json_text(turned, "up"), "z");
    ck_assert_str_ne(http_json_text(turned, "revision"), revision);
    ck_assert(!same_body(small_picture(daemon, id), first));
    const char *description = text_of("%s", turned->body.bytes);
    daemon_stop(daemon);

    daemon = DAEMON_START("--data", data);
    ck_assert_int_eq(scene_count(daemon), 1);
    ck_assert_str_eq(daemon_get(daemon, "/v1/scenes/%s", id)->body.bytes, description);
    ck_assert(!text_has(text_of_file(daemon->log_path), "rebuilding"));
    ASSERT_STATUS(daemon_delete(daemon, id), 204);
    ASSERT_STATUS(daemon_delete(daemon, id), 404);
    ASSERT_STATUS(small_picture(daemon, id), 404);
    ck_assert_int_eq(scene_count(daemon), 0);
    ck_assert_str_eq(tree_of(data), empty);
    daemon_stop(daemon);
}

static int begin_upload(Daemon *daemon, const char *id, const char *headers) {
    int socket = http_connect(daemon->port);
    ck_assert(http_send(socket, &(HttpRequest){"PUT", text_of("/v1/scenes/%s", id), headers, NULL, 0}));
    return socket;
}

static const HttpResponse *send_body(Daemon *daemon, const char *method, const char *id, Bytes body) {
    return daemon_request(daemon, &(HttpRequest){method, text_of("/v1/scenes/%s", id),
                                                 "Content-Type: text/plain\r\n", body.data, body.size});
}

static void send_chunks(int socket, Buffer body) {
    for (size_t at = 0, size = 1; size; at += size) {
        size = MIN(body.size - at, 7001);
        const char *line = text_of("%zx\r\n", size);
        ck_assert(http_send_bytes(socket, line, strlen(line)) &&
                  http_send_bytes(socket, body.bytes + at, size) && http_send_bytes(socket, "\r\n", 2));
    }
}

START_TEST(a_model_may_come_in_chunks_in_a_form_or_compressed) {
    Daemon *daemon = DAEMON_START("--workers", "1");
    Buffer model = fixture_bytes(fixture_model(1));
    const HttpResponse *plain = daemon_upload(daemon, "plain", fixture_model(1));

    int socket = begin_upload(daemon, "chunked", "Transfer-Encoding: chunked\r\nExpect: 100-continue\r\n");
    ASSERT_STATUS(daemon_receive(daemon, socket), 100);
    send_chunks(socket, model);
    ck_assert_str_eq(http_json_text(daemon_receive(daemon, socket), "revision"),
                     http_json_text(plain, "revision"));
    close(socket);

    Bytes bytes = keep_buffer(&model);
    Bytes form = write_form(FILES({"a.glb", bytes}));
    ASSERT_STATUS(send_body(daemon, "POST", "form", form), 201);
    ASSERT_STATUS(send_body(daemon, "PUT", "gzip?filename=C:%5Cmodels%5Ca.glb.gz", write_gzip(bytes)), 201);

    const HttpResponse *picture = small_picture(daemon, "plain");
    ck_assert(same_body(small_picture(daemon, "form"), picture) &&
              same_body(small_picture(daemon, "gzip"), picture));
    daemon_stop(daemon);
}

START_TEST(a_bad_upload_leaves_the_earlier_scene_and_no_litter) {
    const char *data = scratch_path("data");
    Daemon *daemon = DAEMON_START("--data", data, "--idle-timeout", "600");
    ASSERT_STATUS(daemon_upload(daemon, "a", fixture_model(1)), 201);
    const HttpResponse *picture = small_picture(daemon, "a");
    const char *tree = tree_of(data);

    ck_assert_int_eq(truncate(fixture_model(2), 3000), 0);
    ASSERT_PROBLEM(daemon_upload(daemon, "a", fixture_model(2)), 422, "malformed_model", "");
    ASSERT_PROBLEM(daemon_post(daemon, "/v1/scenes/a", ""), 422, "malformed_model", "empty");
    ASSERT_PROBLEM(daemon_upload(daemon, "a?up=x", fixture_model(3)), 400, "invalid_value", "y or z");
    ASSERT_PROBLEM(daemon_upload(daemon, "a?filname=b", fixture_model(3)), 400, "unknown_field",
                   "\"filename\"");
    const char *ids[] = {"..", "%2E", "..%2Fout", "a%5Cb", "a%0D%0AX:%20y", "%FF", text_of("%0256d", 0)};
    for (size_t i = 0; i < COUNT_OF(ids); i++) {
        ASSERT_PROBLEM(daemon_upload(daemon, ids[i], fixture_model(3)), 400, "invalid_value", "scene id");
        ASSERT_PROBLEM(daemon_delete(daemon, ids[i]), 400, "invalid_value", "scene id");
    }

    int socket = send_upload(daemon, "a", fixture_large_model());
    kill(freeze_importer(daemon), SIGKILL);
    ASSERT_PROBLEM(daemon_receive(daemon, socket), 422, "import_crashed", "");
    close(socket);
    ck_assert_str_eq(tree_of(data), tree);

    socket = send_half_upload(daemon, "a", fixture_model(3));
    await_stagings(data, 1);
    close(socket);
    for (int i = 0; i < 10; i++) /* so fast that the end of input comes with the data */
        close(begin_upload(daemon, "a", "Content-Length: 9\r\n"));
    daemon_await_metric(
        daemon, "partshot_requests_total{route=\"/v1/scenes/{id}\",method=\"PUT\",status=\"499\"}", 11);
    await_stagings(data, 0);
    ck_assert_str_eq(tree_of(data), tree);
    ck_assert(same_body(daemon_get(daemon, "/v1/scenes/a/render?" SMALL "&culling=false"), picture));
    daemon_stop(daemon);
}

START_TEST(too_large_an_upload_is_refused_before_it_is_sent) {
    const char *data = scratch_path("data");
    Daemon *daemon = DAEMON_START("--data", data, "--max-upload", "500K", "--max-nodes", "10");
    const char *empty = tree_of(data);
    int socket = begin_upload(daemon, "a", "Content-Length: 512001\r\nExpect: 100-continue\r\n");
    ASSERT_PROBLEM(daemon_receive(daemon, socket), 413, "body_too_large", "--max-upload");
    close(socket);
    ASSERT_PROBLEM(daemon_upload(daemon, "a", fixture_large_model()), 413, "body_too_large", "--max-upload");

    Buffer model = fixture_bytes(fixture_large_model());
    socket = begin_upload(daemon, "a", "Transfer-Encoding: chunked\r\n");
    send_chunks(socket, model);
    ASSERT_PROBLEM(daemon_receive(daemon, socket), 413, "body_too_large", "--max-upload");
    ASSERT_PROBLEM(daemon_upload(daemon, "a", fixture_model(1)), 422, "limit_exceeded", "--max-nodes");
    ck_assert_str_eq(tree_of(data), empty);
    buffer_free(&model);
    close(socket);
    daemon_stop(daemon);
}

START_TEST(stored_bytes_are_limited_but_a_scene_can_be_replaced) {
    const char *data = scratch_path("data");
    Daemon *daemon = DAEMON_START("--data", data);
    ASSERT_STATUS(daemon_upload(daemon, "a", fixture_model(1)), 201);
    double one = daemon_metric(daemon, "partshot_stored_bytes");
    daemon_stop(daemon);

    /* A second original fits, but not with its packed file. */
    daemon = DAEMON_START("--data", data, "--max-storage", text_of("%.0f", 2 * one - 1));
    const char *tree = tree_of(data);
    ASSERT_PROBLEM(daemon_upload(daemon, "b", fixture_model(1)), 507, "storage_full", "--max-storage");
    ASSERT_PROBLEM(daemon_upload(daemon, "b", fixture_large_model()), 507, "storage_full", "--max-storage");
    ck_assert_str_eq(tree_of(data), tree);
    ASSERT_STATUS(daemon_upload(daemon, "a", fixture_model(1)), 200);
    ASSERT_STATUS(daemon_delete(daemon, "a"), 204);
    ASSERT_STATUS(daemon_upload(daemon, "b", fixture_model(1)), 201);
    daemon_stop(daemon);
}

/* A limit on file size stands in for the disk, and the importer inherits it. */
START_TEST(a_full_disk_leaves_the_earlier_scene_and_no_litter) {
    const char *data = scratch_path("data");
    Daemon *daemon = DAEMON_START("--data", data);
    const HttpResponse *stored = daemon_upload(daemon, "a", fixture_model(1));
    const char *tree = tree_of(data);
    Buffer model = fixture_bytes(fixture_large_model());
    Bytes compressed = write_gzip(keep_buffer(&model));
    const struct rlimit room = {compressed.size + 1, compressed.size + 1};
    ck_assert_int_eq(prlimit(daemon->pid, RLIMIT_FSIZE, &room, NULL), 0);

    ASSERT_PROBLEM(daemon_upload(daemon, "a", fixture_large_model()), 507, "storage_full", "room");
    ASSERT_PROBLEM(send_body(daemon, "PUT", "a", compressed), 507, "storage_full", "");
    ck_assert_str_eq(tree_of(data), tree);
    ck_assert_str_eq(daemon_get(daemon, "/v1/scenes/a")->body.bytes, stored->body.bytes);
    ASSERT_STATUS(daemon_upload(daemon, "a", fixture_model(2)), 200);
    daemon_stop(daemon);
}

START_TEST(a_long_import_stalls_nothing_and_ends_with_its_client) {
    const char *data = scratch_path("data");
    Daemon *daemon = DAEMON_START("--data", data, "--max-imports", "1");
    const HttpResponse *stored = daemon_upload(daemon, "a", fixture_model(1));
    int socket = send_upload(daemon, "a", fixture_large_model());
    freeze_importer(daemon);
    ASSERT_STATUS(daemon_get(daemon, "/health"), 200);
    ASSERT_STATUS(small_picture(daemon, "a"), 200);
    const HttpResponse *refusal = daemon_upload(daemon, "b", fixture_model(2));
    ASSERT_PROBLEM(refusal, 429, "busy", "--max-imports");
    ck_assert_str_eq(http_header(refusal, "Retry-After"), "1");

    close(socket);
    await_stagings(data, 0);
    ck_assert_str_eq(daemon_get(daemon, "/v1/scenes/a")->body.bytes, stored->body.bytes);
    ASSERT_STATUS(daemon_upload(daemon, "b", fixture_model(2)), 201);
    daemon_stop(daemon);
}

Suite *test_suite(void) {
    return SUITE_OF("uploads", a_scene_is_created_replaced_kept_and_deleted,
                    a_model_may_come_in_chunks_in_a_form_or_compressed,
                    a_bad_upload_leaves_the_earlier_scene_and_no_litter,
                    too_large_an_upload_is_refused_before_it_is_sent,
                    stored_bytes_are_limited_but_a_scene_can_be_replaced,
                    a_full_disk_leaves_the_earlier_scene_and_no_litter,
                    a_long_import_stalls_nothing_and_ends_with_its_client);
}
