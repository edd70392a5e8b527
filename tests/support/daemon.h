/* The real daemon, for end-to-end tests: the program of the same build, on a free loopback port.
 *
 *     Daemon *daemon = DAEMON_START("--demo");
 *     const HttpResponse *picture = daemon_get(daemon, "/v1/scenes/demo/render?highlight=%d", 12);
 *     ASSERT_STATUS(picture, 200);
 *     daemon_stop(daemon);
 *
 * It dies with the thread that started it, so a test that fails leaves nothing running. */
#pragma once

#include <sys/types.h>

#include "scene/base/memory.h"
#include "tests/support/http.h"
#include "tests/support/suite.h"

typedef struct Daemon {
    pid_t pid;
    int port;
    const char *log_path; /* its standard error */
    ARRAY(HttpResponse *) responses;
} Daemon;

/* The arguments follow `serve --listen 127.0.0.1:0`, and NULL ends them. Returns once it is ready. */
Daemon *daemon_start(const char *const *arguments);
#define DAEMON_START(...) daemon_start((const char *[]){__VA_ARGS__, NULL})

/* Sends SIGTERM, and fails the test unless it exits with 0, which it does not after a sanitizer's report.
 * Both free the daemon and its responses. */
void daemon_stop(Daemon *daemon);
/* Sends SIGKILL. */
void daemon_kill(Daemon *daemon);

/* The responses last until the daemon is stopped. */
const HttpResponse *daemon_request(Daemon *daemon, const HttpRequest *request);
const HttpResponse *daemon_get(Daemon *daemon, const char *target, ...) __attribute__((format(printf, 2, 3)));
const HttpResponse *daemon_post(Daemon *daemon, const char *target, const char *body);
const HttpResponse *daemon_delete(Daemon *daemon, const char *id);
/* PUTs a file to /v1/scenes/{id}; `id` may end in a query. */
const HttpResponse *daemon_upload(Daemon *daemon, const char *id, const char *path);
/* Reads a response from a socket of http_connect. */
const HttpResponse *daemon_receive(Daemon *daemon, int socket);

/* A sample of /metrics, such as `partshot_queue_depth{lane="render"}`; 0 when there is none. */
double daemon_metric(const Daemon *daemon, const char *sample);
/* Waits until the sample has that value. */
void daemon_await_metric(const Daemon *daemon, const char *sample, double value);

#define ASSERT_STATUS(response, expected) assert_status(response, expected, __FILE__, __LINE__)
/* Also that it is problem+json with that code, and that its detail holds `words`. */
#define ASSERT_PROBLEM(response, expected, code, words)                                                      \
    assert_problem(response, expected, code, words, __FILE__, __LINE__)
void assert_status(const HttpResponse *response, int status, const char *file, int line);
void assert_problem(const HttpResponse *response, int status, const char *code, const char *words,
                    const char *file, int line);
