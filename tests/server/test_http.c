/* The protocol: routing, methods, limits on requests, and what is logged and counted. */
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "scene/base/asset.h"
#include "tests/server/fixtures.h"

static const HttpResponse *send_raw(Daemon *daemon, const char *message) {
    int socket = http_connect(daemon->port);
    ck_assert(http_send_bytes(socket, message, strlen(message)));
    const HttpResponse *response = daemon_receive(daemon, socket);
    close(socket);
    return response;
}

static const char *repeated(const char *part, int count) {
    Buffer text = {0};
    for (int i = 0; i < count; i++)
        buffer_append_text(&text, part);
    const char *kept = text_of("%s", text.bytes);
    buffer_free(&text);
    return kept;
}

START_TEST(unknown_paths_and_methods_are_problems) {
    Daemon *daemon = DAEMON_START(fixture_model(1));
    ASSERT_PROBLEM(daemon_get(daemon, "/v2/scenes"), 404, "not_found", "/v2/scenes");
    ASSERT_PROBLEM(daemon_get(daemon, "/viewer/../../openapi.yaml"), 404, "not_found", "");
    ASSERT_PROBLEM(daemon_get(daemon, "/v1/scenes/model-1/render/more"), 404, "not_found", "");
    ASSERT_PROBLEM(daemon_get(daemon, "/v1/scenes/modle-1/render"), 404, "scene_not_found", "\"model-1\"?");
    ASSERT_PROBLEM(daemon_get(daemon, "/v1/scenes/model-1?revison=1"), 400, "unknown_field", "\"revision\"");
    ASSERT_PROBLEM(daemon_get(daemon, "/v1/scenes/model-1%%00x"), 400, "malformed_request", "%00");
    ASSERT_STATUS(daemon_get(daemon, "/v1/scenes/"), 200);
    ASSERT_STATUS(daemon_get(daemon, "http://localhost/v1/scenes/model%%2D1/nodes/3"), 200);

    const HttpResponse *refusal = daemon_delete(daemon, "model-1/render");
    ASSERT_PROBLEM(refusal, 405, "method_not_allowed", "POST");
    ck_assert_str_eq(http_header(refusal, "Allow"), "GET, HEAD, POST, OPTIONS");
    refusal =
        daemon_request(daemon, &(HttpRequest){.method = "PATCH", .target = "/v1/scenes/a", .body = "{}"});
    ck_assert_str_eq(http_header(refusal, "Allow"), "GET, HEAD, POST, PUT, DELETE, OPTIONS");

    ASSERT_PROBLEM(
        send_raw(daemon, "POST /v1/scenes/a HTTP/1.1\r\nHost: localhost\r\nContent-Length: x\r\n\r\n"), 400,
        "malformed_request", "Content-Length");
    ASSERT_PROBLEM(send_raw(daemon, "PUT /v1/scenes/a HTTP/1.1\r\nHost: localhost\r\nContent-Length: 3\r\n"
                                    "Transfer-Encoding: chunked\r\n\r\n0\r\n\r\n"),
                   400, "malformed_request", "either");
    ASSERT_PROBLEM(send_raw(daemon, "PUT /v1/scenes/a HTTP/1.1\r\nHost: localhost\r\n"
                                    "Transfer-Encoding: chunked\r\n\r\nnonsense\r\n\r\n"),
                   400, "malformed_request", "chunks");
    ASSERT_STATUS(send_raw(daemon, "GET /health HTTP/1.0\r\n\r\n"), 200);
    daemon_stop(daemon);
}

START_TEST(one_connection_carries_heads_refusals_and_pipelined_requests) {
    Daemon *daemon = DAEMON_START(fixture_model(1));
    const char *target = "/v1/scenes/model-1/render?" SMALL;
    int socket = http_connect(daemon->port);
    ck_assert(http_send(socket, &(HttpRequest){.method = "HEAD", .target = target}));
    ck_assert(http_send(socket, &(HttpRequest){.method = "POST", .target = "/nowhere", .body = "{}"}));
    ck_assert(http_send(socket, &(HttpRequest){.target = target}));
    HttpResponse head = http_receive(socket, true);
    ASSERT_STATUS(&head, 200);
    ASSERT_STATUS(daemon_receive(daemon, socket), 404);
    const HttpResponse *picture = daemon_receive(daemon, socket);
    ASSERT_STATUS(picture, 200);
    ck_assert_mem_eq(picture->body.bytes, "\x89PNG", 4);
    ck_assert_str_eq(http_header(&head, "Content-Length"), text_of("%zu", picture->body.size));
    ck_assert_str_eq(http_header(&head, "ETag"), http_header(picture, "ETag"));
    ck_assert_str_ne(http_header(&head, "X-Request-Id"), http_header(picture, "X-Request-Id"));

    ck_assert(http_send(socket, &(HttpRequest){.target = text_of("/?%s", repeated("12345,", 20000))}));
    ASSERT_PROBLEM(daemon_receive(daemon, socket), 414, "url_too_long", "POST");
    http_response_free(&head);
    close(socket);
    daemon_stop(daemon);
}

START_TEST(a_long_selection_is_refused_in_a_url_and_taken_in_a_body) {
    const char *path = scratch_path("many.gltf");
    Buffer indices = {0};
    Buffer children = {0};
    for (int i = 0; i < 100000; i++)
        buffer_printf(&children, "%s%d", i ? "," : "", i);
    for (int i = 0; i < 50000; i++)
        buffer_printf(&indices, "%s%d", i ? "," : "", 1 + 2 * i);
    save_text(path,
              text_of("{\"asset\":{\"version\":\"2.0\"},\"scenes\":[{\"nodes\":[%s]}],\"nodes\":[%s{}]}",
                      children.bytes, repeated("{},", 99999)));
    Daemon *daemon = DAEMON_START(path);
    const char *render = "/v1/scenes/many/render?" SMALL;
    ASSERT_STATUS(daemon_post(daemon, render, text_of("{\"highlight\":[%s]}", indices.bytes)), 200);
    ASSERT_PROBLEM(daemon_get(daemon, "%s&highlight=%s", render, indices.bytes), 414, "url_too_long", "POST");

    /* From just within the limit, through the sizes round the connection's buffer, to far beyond it. */
    ASSERT_STATUS(daemon_get(daemon, "%s&highlight=%s1", render, repeated("1,", 8100)), 200);
    for (int pairs = 8200; pairs < 4000000; pairs += pairs < 17000 ? 97 : pairs * 3)
        ASSERT_PROBLEM(daemon_get(daemon, "%s&highlight=%s1", render, repeated("1,", pairs)), 414,
                       "url_too_long", "POST");
    ASSERT_PROBLEM(daemon_get(daemon, "%s%s", render, repeated("&highlight=1", 1200)), 414, "url_too_long",
                   "POST");
    buffer_free(&indices);
    buffer_free(&children);
    daemon_stop(daemon);
}

START_TEST(large_headers_and_bodies_are_refused_by_name) {
    Daemon *daemon = DAEMON_START("--max-body", "1K", fixture_model(1));
    const char *render = "/v1/scenes/model-1/render?" SMALL;
    /* Whatever room the request leaves in the connection's buffer, it gets an answer. */
    for (int size = 20000; size < 40000; size += 250) {
        const char *cookie = text_of("Cookie: a=%s\r\n", repeated("x", size));
        const HttpResponse *response =
            daemon_request(daemon, &(HttpRequest){.target = render, .headers = cookie});
        if (response->status != 200 || size > 27000)
            ASSERT_PROBLEM(response, 431, "headers_too_large", "cookies");
    }
    ASSERT_STATUS(daemon_post(daemon, render, text_of("%1024s", "{}")), 200);
    ASSERT_PROBLEM(daemon_post(daemon, render, text_of("%1025s", "{}")), 413, "body_too_large", "--max-body");
    ASSERT_PROBLEM(daemon_post(daemon, render, text_of("%9000000s", "{}")), 413, "body_too_large",
                   "--max-body");
    const char *chunked =
        text_of("POST %s HTTP/1.1\r\nHost: localhost\r\nTransfer-Encoding: chunked\r\n\r\n", render);
    ASSERT_STATUS(send_raw(daemon, text_of("%s1\r\n{\r\n1\r\n}\r\n0\r\n\r\n", chunked)), 200);
    ASSERT_PROBLEM(send_raw(daemon, text_of("%s800\r\n%2048s\r\n", chunked, "")), 413, "body_too_large",
                   "--max-body");
    daemon_stop(daemon);
}

START_TEST(the_viewer_and_the_spec_come_from_the_binary) {
    Daemon *daemon = DAEMON_START("--token", "secret", "--cors", "https://app.example");
    const HttpResponse *page = daemon_get(daemon, "/?scene=demo");
    ASSERT_STATUS(page, 200);
    ck_assert_str_eq(page->body.bytes, asset_find(server_assets, "server/viewer/index.html")->bytes);
    ck_assert_str_eq(http_header(page, "Content-Type"), "text/html; charset=utf-8");
    const char *policy = http_header(page, "Content-Security-Policy");
    ck_assert(text_has(policy, "default-src 'none'") && text_has(policy, "blob:") &&
              !text_has(policy, "unsafe"));
    ck_assert(text_has(policy, "frame-ancestors 'self' https://app.example"));

    const HttpResponse *script =
        daemon_request(daemon, &(HttpRequest){.target = "/partshot-view.js",
                                              .headers = "Origin: https://other.example\r\n"});
    ck_assert_str_eq(http_header(script, "Content-Type"), "text/javascript; charset=utf-8");
    ck_assert_str_eq(http_header(script, "Access-Control-Allow-Origin"), "*");
    ck_assert(same_body(script, daemon_get(daemon, "/viewer/partshot-view.js")));
    for (const Asset *asset = server_assets; asset->path; asset++) {
        if (text_has(asset->path, "server/regression/")) /* these go into reports, and are not served */
            continue;
        const char *name =
            asset->path + (text_has(asset->path, "server/viewer/") ? strlen("server/viewer/") : 0);
        const HttpResponse *file = daemon_get(daemon, "/%s", name);
        ck_assert_msg(file->body.size == asset->size && !memcmp(file->body.bytes, asset->bytes, asset->size),
                      "%s", name);
        ck_assert_str_ne(http_header(file, "Content-Type"), "application/octet-stream");
    }
    const char *held = text_of("If-None-Match: %s\r\n", http_header(script, "ETag"));
    ASSERT_STATUS(daemon_request(daemon, &(HttpRequest){.target = "/partshot-view.js", .headers = held}),
                  304);
    daemon_stop(daemon);
}

static cJSON *find_log_line(const char *log, const char *id) {
    cJSON *found = NULL;
    for (const char *line = log; *line; line = strchr(line, '\n') + 1) {
        cJSON *json = cJSON_ParseWithLength(line, strcspn(line, "\n"));
        ck_assert_msg(json, "not JSON: %.200s", line);
        const char *its_id = cJSON_GetStringValue(cJSON_GetObjectItem(json, "id"));
        if (its_id && strcmp(its_id, id) == 0) {
            ck_assert_ptr_null(found);
            found = json;
        } else {
            cJSON_Delete(json);
        }
    }
    ck_assert_msg(found, "no line has the id %s", id);
    return found;
}

START_TEST(each_request_is_one_log_line_and_its_text_stays_text) {
    Daemon *daemon = DAEMON_START("--workers", "1");
    const char *log_path = daemon->log_path;
    const char *path = "/\"},{\\\x1b[31m%0A";
    const HttpResponse *odd =
        daemon_request(daemon, &(HttpRequest){.target = path, .headers = "X-Request-Id: a\"b\r\n"});
    const char *odd_id = text_of("%s", http_header(odd, "X-Request-Id"));
    ck_assert_uint_eq(strspn(odd_id, "0123456789abcdef"), 16);
    const HttpResponse *traced =
        daemon_request(daemon, &(HttpRequest){.target = "/health", .headers = "X-Request-Id: trace-7\r\n"});
    ck_assert_str_eq(http_header(traced, "X-Request-Id"), "trace-7");
    daemon_await_metric(daemon, "partshot_requests_total{route=\"none\",method=\"GET\",status=\"404\"}", 1);
    daemon_stop(daemon);

    cJSON *line = find_log_line(text_of_file(log_path), odd_id);
    ck_assert_str_eq(cJSON_GetStringValue(cJSON_GetObjectItem(line, "path")), path);
    ck_assert_int_eq(cJSON_GetObjectItem(line, "status")->valueint, 404);
    cJSON_Delete(line);
    cJSON_Delete(find_log_line(text_of_file(log_path), "trace-7"));
}

START_TEST(a_log_that_nobody_reads_does_not_stall_the_daemon) {
    const char *pipe_path = scratch_path("daemon-1.log");
    ck_assert_int_eq(mkfifo(pipe_path, 0600), 0);
    int reader = open(pipe_path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    ck_assert_int_gt(fcntl(reader, F_SETPIPE_SZ, 4096), 0);
    Daemon *daemon = DAEMON_START("--workers", "1");
    ck_assert_str_eq(daemon->log_path, pipe_path);
    int socket = http_connect(daemon->port);
    for (int i = 0; i < 100; i++) {
        ck_assert(http_send(socket, &(HttpRequest){.target = "/health"}));
        ASSERT_STATUS(daemon_receive(daemon, socket), 200);
    }
    ck_assert(daemon_metric(daemon, "partshot_log_lines_dropped_total") > 0);
    close(socket);
    daemon_stop(daemon);
    close(reader);
}

static double number_at(const HttpResponse *response, const char *object, const char *name) {
    return cJSON_GetNumberValue(cJSON_GetObjectItem(cJSON_GetObjectItem(response->json, object), name));
}

START_TEST(info_and_metrics_tell_what_is_set_and_done) {
    setenv("PARTSHOT_MAX_QUEUE", "7", true);
    Daemon *daemon =
        DAEMON_START("--image-cache", "3M", "--view-cache", "5M", "--max-nodes", "99", fixture_model(1));
    const HttpResponse *info = daemon_get(daemon, "/v1/info");
    ck_assert_str_eq(http_json_text(info, "version"), PARTSHOT_VERSION);
    ck_assert_str_ne(http_json_text(info, "glRenderer"), "");
    ck_assert(number_at(info, "limits", "maxQueue") == 7 && number_at(info, "limits", "maxNodes") == 99);
    ck_assert(number_at(info, "caches", "image") == 3 << 20 && number_at(info, "caches", "view") == 5 << 20);

    size_t size = small_picture(daemon, "model-1")->body.size;
    small_picture(daemon, "model-1");
    const char *route = "route=\"/v1/scenes/{id}/render\"";
    daemon_await_metric(daemon, text_of("partshot_requests_total{%s,method=\"GET\",status=\"200\"}", route),
                        2);
    daemon_await_metric(daemon, text_of("partshot_request_duration_seconds_bucket{%s,le=\"60\"}", route), 2);
    ck_assert(daemon_metric(daemon, "partshot_stage_duration_seconds_count{stage=\"base\"}") == 1);
    ck_assert(daemon_metric(daemon, "partshot_renders_total{cache=\"image\"}") == 1);
    ck_assert(daemon_metric(daemon, "partshot_cache_bytes{cache=\"image\"}") > (double)size);
    ck_assert(daemon_metric(daemon, "process_resident_memory_bytes") > 1e6);
    ck_assert(daemon_metric(daemon, "partshot_scenes") == 1);
    daemon_stop(daemon);
}

Suite *test_suite(void) {
    return SUITE_OF(
        "http", unknown_paths_and_methods_are_problems,
        one_connection_carries_heads_refusals_and_pipelined_requests,
        a_long_selection_is_refused_in_a_url_and_taken_in_a_body,
        large_headers_and_bodies_are_refused_by_name, the_viewer_and_the_spec_come_from_the_binary,
        each_request_is_one_log_line_and_its_text_stays_text,
        a_log_that_nobody_reads_does_not_stall_the_daemon, info_and_metrics_tell_what_is_set_and_done);
}
