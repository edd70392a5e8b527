/* Full queues, slow and vanished clients, changes during renders, and stopping. */
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "tests/server/fixtures.h"

static bool has_input(int socket, int within_ms) {
    return poll(&(struct pollfd){.fd = socket, .events = POLLIN}, 1, within_ms) > 0;
}

static bool is_closed(int socket) {
    char byte;
    return has_input(socket, 20000) && recv(socket, &byte, 1, 0) <= 0;
}

START_TEST(a_full_queue_refuses_renders_but_not_picks_and_gone_clients_free_it) {
    Daemon *daemon = DAEMON_START(SMALL_TILES, "--workers", "1", "--max-queue", "2", fixture_model(1));
    const HttpResponse *cached = small_picture(daemon, "model-1");
    int sockets[3];
    for (int i = 0; i < 3; i++) {
        sockets[i] = send_endless_render(daemon, "model-1", i);
        daemon_await_metric(daemon, i ? QUEUED_RENDERS : BUSY_RENDERERS, i ? i : 1);
    }
    const HttpResponse *refusal = daemon_get(daemon, "/v1/scenes/model-1/render?view=top");
    ASSERT_PROBLEM(refusal, 429, "busy", "--max-queue");
    ck_assert_str_eq(http_header(refusal, "Retry-After"), "1");
    ASSERT_STATUS(daemon_get(daemon, "/v1/scenes/model-1/pick?pixel=640,360"), 200);
    ASSERT_STATUS(daemon_get(daemon, "/health"), 200);
    ck_assert(same_body(small_picture(daemon, "model-1"), cached));
    ck_assert(!has_input(sockets[0], 0));

    close(sockets[2]);
    close(sockets[1]);
    daemon_await_metric(daemon, QUEUED_RENDERS, 0);
    close(sockets[0]);
    daemon_await_metric(
        daemon, "partshot_requests_total{route=\"/v1/scenes/{id}/render\",method=\"GET\",status=\"499\"}", 3);
    ck_assert(daemon_metric(daemon, BUSY_RENDERERS) == 0);
    daemon_stop(daemon);
}

START_TEST(a_render_that_takes_too_long_is_stopped) {
    Daemon *daemon = DAEMON_START(SMALL_TILES, "--render-timeout", "0.05", fixture_model(1));
    int socket = send_endless_render(daemon, "model-1", 0);
    ASSERT_PROBLEM(daemon_receive(daemon, socket), 503, "timeout", "--render-timeout");
    close(socket);
    daemon_stop(daemon);
}

START_TEST(a_render_keeps_its_scene_through_a_replace_and_a_delete) {
    Daemon *daemon = DAEMON_START(SMALL_TILES, "--workers", "1", fixture_model(1));
    daemon_upload(daemon, "a", fixture_model(1));
    int blocker = send_endless_render(daemon, "a", 0);
    daemon_await_metric(daemon, BUSY_RENDERERS, 1);
    int waiting = send_get(daemon, "/v1/scenes/a/render?" SMALL);
    daemon_await_metric(daemon, QUEUED_RENDERS, 1);
    ASSERT_STATUS(daemon_upload(daemon, "a", fixture_model(2)), 200);
    ASSERT_STATUS(daemon_delete(daemon, "a"), 204);
    close(blocker);
    ck_assert(same_body(daemon_receive(daemon, waiting), small_picture(daemon, "model-1")));
    close(waiting);
    daemon_stop(daemon);
}

START_TEST(slow_clients_are_dropped_but_slow_work_is_not) {
    const char *data = scratch_path("data");
    Daemon *daemon = DAEMON_START("--idle-timeout", "1", "--data", data);
    int importing = send_upload(daemon, "large", fixture_large_model());
    pid_t importer = freeze_importer(daemon);
    int silent = http_connect(daemon->port);
    int stalled = send_half_upload(daemon, "a", fixture_model(1));
    int dripping = http_connect(daemon->port);
    for (int drips = 0; !has_input(dripping, 100); drips++) {
        ck_assert_int_lt(drips, 200);
        http_send_bytes(dripping, drips ? "a" : "GET /", drips ? 1 : 5);
        ASSERT_STATUS(daemon_get(daemon, "/health"), 200);
    }
    ck_assert(is_closed(dripping) && is_closed(silent) && is_closed(stalled));
    kill(importer, SIGCONT);
    ASSERT_STATUS(daemon_receive(daemon, importing), 201);
    await_stagings(data, 0);
    close(importing), close(silent), close(stalled), close(dripping);
    daemon_stop(daemon);
}

START_TEST(too_many_connections_are_refused_but_health_still_answers) {
    Daemon *daemon = DAEMON_START("--max-connections", "4");
    int sockets[150];
    for (size_t i = 0; i < COUNT_OF(sockets); i++) {
        sockets[i] = i < 4 ? send_get(daemon, "/v1/scenes") : http_connect(daemon->port);
        if (i < 4)
            ASSERT_STATUS(daemon_receive(daemon, sockets[i]), 200);
    }
    ASSERT_PROBLEM(daemon_get(daemon, "/v1/scenes"), 429, "busy", "--max-connections");
    ASSERT_STATUS(daemon_get(daemon, "/health"), 200);
    ck_assert(!has_input(sockets[COUNT_OF(sockets) - 1], 0)); /* so no idle timeout made the room */
    for (size_t i = 0; i < COUNT_OF(sockets); i++)
        close(sockets[i]);
    while (daemon_get(daemon, "/v1/scenes")->status != 200)
        poll(NULL, 0, 10);
    daemon_stop(daemon);
}

static void await_refusal_to_connect(const Daemon *daemon) {
    for (int socket; (socket = http_connect(daemon->port)) >= 0; poll(NULL, 0, 5))
        close(socket);
}

START_TEST(sigterm_finishes_the_requests_under_way) {
    const char *data = scratch_path("data");
    Daemon *daemon = DAEMON_START(SMALL_TILES, "--workers", "1", "--data", data, "--drain-timeout", "100",
                                  fixture_model(1));
    int idle = send_get(daemon, "/health");
    ASSERT_STATUS(daemon_receive(daemon, idle), 200);
    int blocker = send_endless_render(daemon, "model-1", 0);
    daemon_await_metric(daemon, BUSY_RENDERERS, 1);
    int queued = send_get(daemon, "/v1/scenes/model-1/render?" SMALL);
    daemon_await_metric(daemon, QUEUED_RENDERS, 1);
    int uploading = send_half_upload(daemon, "a", fixture_model(2));
    await_stagings(data, 1);

    kill(daemon->pid, SIGTERM);
    await_refusal_to_connect(daemon);
    ck_assert(is_closed(idle));
    close(blocker);
    send_other_half(uploading, fixture_model(2));
    const HttpResponse *picture = daemon_receive(daemon, queued);
    ASSERT_STATUS(picture, 200);
    ck_assert_str_eq(http_header(picture, "Connection"), "close");
    ASSERT_STATUS(daemon_receive(daemon, uploading), 201);
    close(idle), close(queued), close(uploading);
    while (!process_has_ended(daemon->pid))
        poll(NULL, 0, 5);
    daemon_stop(daemon);
}

START_TEST(a_drain_ends_at_its_timeout_and_leaves_nothing_behind) {
    const char *data = scratch_path("data");
    Daemon *daemon = DAEMON_START(SMALL_TILES, "--data", data, "--drain-timeout", "0.1", fixture_model(1));
    const char *empty = tree_of(data);
    int importing = send_upload(daemon, "a", fixture_large_model());
    freeze_importer(daemon);
    int rendering = send_endless_render(daemon, "model-1", 0);
    daemon_await_metric(daemon, BUSY_RENDERERS, 1);
    daemon_stop(daemon);
    ck_assert(is_closed(importing) && is_closed(rendering));
    ck_assert_str_eq(tree_of(data), empty);
    close(importing), close(rendering);
}

Suite *test_suite(void) {
    return SUITE_OF(
        "load", a_full_queue_refuses_renders_but_not_picks_and_gone_clients_free_it,
        a_render_that_takes_too_long_is_stopped, a_render_keeps_its_scene_through_a_replace_and_a_delete,
        slow_clients_are_dropped_but_slow_work_is_not,
        too_many_connections_are_refused_but_health_still_answers, sigterm_finishes_the_requests_under_way,
        a_drain_ends_at_its_timeout_and_leaves_nothing_behind);
}
