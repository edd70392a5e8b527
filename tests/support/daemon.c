#include "tests/support/daemon.h"

#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>

#include "scene/base/clock.h"
#include "scene/base/file.h"
#include "tests/support/process.h"

enum {
    POLL_MS = 5,
    PATIENCE_MS = 120000,
    SHOWN_BYTES = 1500 /* of a log or a body; Check limits a message's size */
};

static const char *log_tail(const Daemon *daemon) {
    const char *log = text_of_file(daemon->log_path);
    const char *report = strstr(log, "Sanitizer");
    return report ? report : log + strlen(log) - MIN(strlen(log), SHOWN_BYTES);
}

static const char *numbered_path(int number, const char *extension) {
    char name[32];
    snprintf(name, sizeof name, "daemon-%d.%s", number, extension);
    return scratch_path(name);
}

static int await_port(const Daemon *daemon, const char *output_path) {
    for (;;) {
        bool ended = process_has_ended(daemon->pid);
        const char *output = text_of_file(output_path);
        if (strchr(output, '\n')) {
            ck_assert_msg(strstr(output, "listening on http://") == output, "it printed: %s", output);
            return (int)strtol(strrchr(output, ':') + 1, NULL, 10);
        }
        if (ended)
            ck_abort_msg("the daemon did not start: %.*s", SHOWN_BYTES, log_tail(daemon));
        poll(NULL, 0, POLL_MS);
    }
}

Daemon *daemon_start(const char *const *arguments) {
    static int started;
    const char *output_path = numbered_path(++started, "out");
    const char *argv[64] = {program_path(), "serve", "--listen", "127.0.0.1:0"};
    for (size_t i = 0; arguments[i]; i++) {
        ck_assert_uint_lt(4 + i, COUNT_OF(argv) - 1);
        argv[4 + i] = arguments[i];
    }
    setenv("TMPDIR", scratch_path("."), true); /* so that a daemon that is killed leaves nothing behind */
    Daemon *daemon = memory_zeroed(1, sizeof *daemon);
    daemon->log_path = numbered_path(started, "log");
    daemon->pid = process_start(argv, output_path, daemon->log_path);
    daemon->port = await_port(daemon, output_path);
    return daemon;
}

static void end(Daemon *daemon, int signal, int expected) {
    kill(daemon->pid, signal);
    int status = process_wait(daemon->pid);
    if (status != expected)
        ck_abort_msg("the daemon ended with %d: %.*s", status, SHOWN_BYTES, log_tail(daemon));
    for (size_t i = 0; i < daemon->responses.count; i++) {
        http_response_free(daemon->responses.items[i]);
        free(daemon->responses.items[i]);
    }
    ARRAY_FREE(daemon->responses);
    free(daemon);
}

void daemon_stop(Daemon *daemon) {
    end(daemon, SIGTERM, 0);
}

void daemon_kill(Daemon *daemon) {
    end(daemon, SIGKILL, 128 + SIGKILL);
}

static const HttpResponse *keep(Daemon *daemon, HttpResponse response) {
    if (!response.status && process_has_ended(daemon->pid))
        fprintf(stderr, "the daemon has ended: %s\n", log_tail(daemon));
    ARRAY_PUSH(daemon->responses, memory_copy(&response, sizeof response));
    return daemon->responses.items[daemon->responses.count - 1];
}

const HttpResponse *daemon_request(Daemon *daemon, const HttpRequest *request) {
    return keep(daemon, http_fetch(daemon->port, request));
}

const HttpResponse *daemon_receive(Daemon *daemon, int socket) {
    return keep(daemon, http_receive(socket, false));
}

const HttpResponse *daemon_get(Daemon *daemon, const char *target, ...) {
    Buffer text = {0};
    va_list arguments;
    va_start(arguments, target);
    buffer_vprintf(&text, target, arguments);
    va_end(arguments);
    const HttpResponse *response = daemon_request(daemon, &(HttpRequest){.target = text.bytes});
    buffer_free(&text);
    return response;
}

const HttpResponse *daemon_post(Daemon *daemon, const char *target, const char *body) {
    return daemon_request(daemon, &(HttpRequest){.method = "POST", .target = target, .body = body});
}

static const HttpResponse *change_scene(Daemon *daemon, const char *method, const char *id, Buffer body) {
    Buffer target = {0};
    buffer_printf(&target, "/v1/scenes/%s", id);
    const HttpResponse *response = daemon_request(
        daemon,
        &(HttpRequest){.method = method, .target = target.bytes, .body = body.bytes, .body_size = body.size});
    buffer_free(&target);
    return response;
}

const HttpResponse *daemon_delete(Daemon *daemon, const char *id) {
    return change_scene(daemon, "DELETE", id, (Buffer){0});
}

const HttpResponse *daemon_upload(Daemon *daemon, const char *id, const char *path) {
    Buffer model = {0};
    Error error = {0};
    ASSERT_OK(file_read(path, &model, &error), error);
    const HttpResponse *response = change_scene(daemon, "PUT", id, model);
    buffer_free(&model);
    return response;
}

double daemon_metric(const Daemon *daemon, const char *sample) {
    HttpResponse response = http_fetch(daemon->port, &(HttpRequest){.target = "/metrics"});
    ASSERT_STATUS(&response, 200);
    char start[256];
    snprintf(start, sizeof start, "\n%s ", sample);
    const char *line = strstr(response.body.bytes, start);
    double value = line ? strtod(line + strlen(start), NULL) : 0;
    http_response_free(&response);
    return value;
}

void daemon_await_metric(const Daemon *daemon, const char *sample, double value) {
    for (double end = clock_ms() + PATIENCE_MS; daemon_metric(daemon, sample) != value;
         poll(NULL, 0, POLL_MS))
        ck_assert_msg(clock_ms() < end, "%s did not become %g", sample, value);
}

void assert_status(const HttpResponse *response, int status, const char *file, int line) {
    ck_assert_msg(response->status == status, "%s:%d: the status is %d, not %d: %.*s", file, line,
                  response->status, status, SHOWN_BYTES, response->json ? response->body.bytes : "");
}

void assert_problem(const HttpResponse *response, int status, const char *code, const char *words,
                    const char *file, int line) {
    assert_status(response, status, file, line);
    ck_assert_msg(strcmp(http_header(response, "Content-Type"), "application/problem+json") == 0 &&
                      strcmp(http_json_text(response, "code"), code) == 0 &&
                      strstr(http_json_text(response, "detail"), words),
                  "%s:%d: expected a problem %s that says \"%s\": %.*s", file, line, code, words, SHOWN_BYTES,
                  response->body.bytes);
}
