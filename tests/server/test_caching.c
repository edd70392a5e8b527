/* The image cache, ETags and Cache-Control, and that none of them changes a picture. */
#include <unistd.h>

#include "tests/server/fixtures.h"

#define RENDER "/v1/scenes/a/render?" SMALL

static const HttpResponse *revalidate(Daemon *daemon, const char *target, const char *tags) {
    return daemon_request(
        daemon, &(HttpRequest){.target = target, .headers = text_of("If-None-Match: %s\r\n", tags)});
}

static const char *source_of(const HttpResponse *picture) {
    ASSERT_STATUS(picture, 200);
    return http_header(picture, "X-Cache");
}

START_TEST(x_cache_tells_how_much_was_drawn) {
    Daemon *daemon = DAEMON_START("--workers", "1");
    daemon_upload(daemon, "a", fixture_model(1));
    const HttpResponse *reference = daemon_get(daemon, RENDER "&highlight=3,4&culling=false");
    ck_assert(daemon_metric(daemon, "partshot_cache_entries{cache=\"image\"}") == 0);
    ck_assert_str_eq(source_of(daemon_get(daemon, RENDER "&highlight=2")), "miss");
    const HttpResponse *drawn = daemon_get(daemon, RENDER "&highlight=3,4");
    ck_assert_str_eq(source_of(drawn), "view");
    const HttpResponse *again =
        daemon_post(daemon, "/v1/scenes/a/render",
                    "{\"quality\":\"low\",\"highlight\":[3,4],\"height\":64,\"width\":96}");
    ck_assert_str_eq(source_of(again), "image");
    ck_assert(same_body(drawn, reference) && same_body(again, reference));
    const char *names[] = {"ETag",
                           "X-Camera",
                           "X-Sectors-Total",
                           "X-Sectors-Drawn",
                           "X-Sectors-Highlighted",
                           "X-Triangles-Drawn"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        ck_assert_str_ne(http_header(drawn, names[i]), "");
        ck_assert_str_eq(http_header(again, names[i]), http_header(drawn, names[i]));
    }
    ck_assert(text_has(http_header(again, "Server-Timing"), "total;dur="));
    ck_assert_str_eq(source_of(daemon_get(daemon, RENDER "&highlight=3,4&culling=false")), "miss");
    daemon_stop(daemon);
}

START_TEST(a_known_etag_is_answered_without_drawing_until_the_scene_changes) {
    Daemon *daemon = DAEMON_START("--image-cache", "0");
    daemon_upload(daemon, "a", fixture_model(1));
    const char *tag = http_header(daemon_get(daemon, RENDER), "ETag");
    const HttpResponse *unchanged = revalidate(daemon, RENDER, text_of("\"other\", W/%s", tag));
    ASSERT_STATUS(unchanged, 304);
    ck_assert_str_eq(http_header(unchanged, "ETag"), tag);
    ck_assert(daemon_metric(daemon, "partshot_stage_duration_seconds_count{stage=\"queue\"}") == 1);
    ck_assert_str_eq(source_of(revalidate(daemon, RENDER, "\"other\"")), "view");
    ASSERT_STATUS(revalidate(daemon, RENDER "&highlight=2", tag), 200);

    const char *nodes_tag = http_header(daemon_get(daemon, "/v1/scenes/a/nodes"), "ETag");
    ASSERT_STATUS(revalidate(daemon, "/v1/scenes/a/nodes", nodes_tag), 304);
    daemon_upload(daemon, "a", fixture_model(2));
    ck_assert_str_eq(source_of(revalidate(daemon, RENDER, tag)), "miss");
    ASSERT_STATUS(revalidate(daemon, "/v1/scenes/a/nodes", nodes_tag), 200);
    daemon_stop(daemon);
}

START_TEST(only_a_url_that_pins_all_its_scenes_is_immutable) {
    Daemon *daemon = DAEMON_START("--workers", "1");
    const char *revision = http_json_text(daemon_upload(daemon, "a", fixture_model(1)), "revision");
    daemon_upload(daemon, "b", fixture_model(2));
    const char *targets[] = {(RENDER "&"),          "/v1/scenes/a/pick?pixel=5,5&", "/v1/scenes/a?",
                             "/v1/scenes/a/nodes?", "/v1/scenes/a/nodes/1?",        "/v1/scenes/a/sectors?"};
    for (size_t i = 0; i < COUNT_OF(targets); i++) {
        ck_assert_str_eq(http_header(daemon_get(daemon, "%s", targets[i]), "Cache-Control"), "no-cache");
        ck_assert_str_eq(
            http_header(daemon_get(daemon, "%srevision=%s", targets[i], revision), "Cache-Control"),
            "public, max-age=31536000, immutable");
        const HttpResponse *stale = daemon_get(daemon, "%srevision=%032d", targets[i], 0);
        ASSERT_PROBLEM(stale, 409, "stale_revision", revision);
        ck_assert_str_eq(http_header(stale, "Cache-Control"), "no-store");
    }

    const char *layered = text_of(RENDER "&revision=%s&q={\"layers\":[{\"scene\":\"b\"}]}", revision);
    const HttpResponse *both = daemon_get(daemon, "%s", layered);
    ck_assert_str_eq(http_header(both, "Cache-Control"), "no-cache");
    daemon_upload(daemon, "b", fixture_model(3));
    const HttpResponse *changed = revalidate(daemon, layered, http_header(both, "ETag"));
    ck_assert(changed->status == 200 && !same_body(changed, both));
    daemon_delete(daemon, "b");
    ck_assert_str_eq(http_json_text(daemon_get(daemon, "%s", layered), "field"), "layers[0].scene");
    daemon_stop(daemon);
}

START_TEST(identical_requests_in_flight_are_drawn_once_though_the_first_client_leaves) {
    enum {
        FOLLOWERS = 4
    };
    Daemon *daemon = DAEMON_START(SMALL_TILES, "--workers", "1", "--image-cache", "0");
    daemon_upload(daemon, "a", fixture_model(1));
    int blocker = send_endless_render(daemon, "a", 0);
    daemon_await_metric(daemon, BUSY_RENDERERS, 1);
    int leader = send_get(daemon, RENDER);
    daemon_await_metric(daemon, QUEUED_RENDERS, 1);
    int followers[FOLLOWERS];
    for (int i = 0; i < FOLLOWERS; i++)
        followers[i] = send_get(daemon, RENDER);
    daemon_await_metric(daemon, "partshot_cache_misses_total{cache=\"image\"}", 2 + FOLLOWERS);
    ck_assert(daemon_metric(daemon, QUEUED_RENDERS) == 1);
    close(leader);
    close(blocker);

    const HttpResponse *first = daemon_receive(daemon, followers[0]);
    for (int i = 1; i < FOLLOWERS; i++)
        ck_assert(same_body(daemon_receive(daemon, followers[i]), first));
    ck_assert_str_eq(source_of(first), "image");
    daemon_await_metric(daemon, "partshot_stage_duration_seconds_count{stage=\"queue\"}", 1);
    for (int i = 0; i < FOLLOWERS; i++)
        close(followers[i]);
    daemon_stop(daemon);
}

START_TEST(a_request_gives_the_same_bytes_cold_warm_under_load_and_after_a_restart) {
    const char *data = scratch_path("data");
    const char *target = "/v1/scenes/a/render?width=200&height=150&highlight=5-9";
    Daemon *daemon = DAEMON_START("--data", data, "--workers", "1");
    daemon_upload(daemon, "a", fixture_model(1));
    HttpResponse cold = http_fetch(daemon->port, &(HttpRequest){.target = target});
    daemon_stop(daemon);

    daemon = DAEMON_START("--data", data, "--workers", "4", "--image-cache", "0");
    for (int round = 0; round < 2; round++) {
        int others[6];
        for (int i = 0; i < 6; i++)
            others[i] = send_get(daemon, text_of("%s&azimuth=%d", target, round * 100 + i));
        const HttpResponse *picture = daemon_get(daemon, "%s", target);
        ck_assert(same_body(picture, &cold));
        ck_assert_str_eq(http_header(picture, "ETag"), http_header(&cold, "ETag"));
        for (int i = 0; i < 6; i++) {
            ASSERT_STATUS(daemon_receive(daemon, others[i]), 200);
            close(others[i]);
        }
    }
    http_response_free(&cold);
    daemon_stop(daemon);
}

Suite *test_suite(void) {
    return SUITE_OF("caching", x_cache_tells_how_much_was_drawn,
                    a_known_etag_is_answered_without_drawing_until_the_scene_changes,
                    only_a_url_that_pins_all_its_scenes_is_immutable,
                    identical_requests_in_flight_are_drawn_once_though_the_first_client_leaves,
                    a_request_gives_the_same_bytes_cold_warm_under_load_and_after_a_restart);
}
