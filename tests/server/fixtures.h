/* Models, slow work and views of the data directory, for the daemon's tests. Text lasts until the test ends.
 */
#pragma once

#include "tests/import/writers.h"
#include "tests/support/daemon.h"
#include "tests/support/process.h"

#define SMALL "width=96&height=64&quality=low"
#define SMALL_TILES "--tile-size=128"
#define BUSY_RENDERERS "partshot_workers_busy{lane=\"render\"}"
#define QUEUED_RENDERS "partshot_queue_depth{lane=\"render\"}"

bool text_has(const char *text, const char *part);
const char *text_replacing(const char *text, const char *old, const char *new);
void save_text(const char *path, const char *text);

/* The path of a GLB of 30 random parts. Each seed gives another picture. */
const char *fixture_model(int seed);
/* The path of a GLB that takes a while to import. */
const char *fixture_large_model(void);
Buffer fixture_bytes(const char *path);

bool same_body(const HttpResponse *a, const HttpResponse *b);
const HttpResponse *small_picture(Daemon *daemon, const char *id);

/* For a program whose port must be known before it starts. */
int free_port(void);

/* Each sends a request and returns its socket, without waiting for the answer. */
int send_get(const Daemon *daemon, const char *target);
int send_upload(const Daemon *daemon, const char *id, const char *path);
/* A render that goes on until its socket is closed, as far as a test is concerned. A daemon that has
 * SMALL_TILES among its arguments drops it soon after. */
int send_endless_render(const Daemon *daemon, const char *id, int variant);
/* Declares the whole file, but sends only the first half. */
int send_half_upload(const Daemon *daemon, const char *id, const char *path);
void send_other_half(int socket, const char *path);

/* Waits for the daemon to start an importer, and stops that with SIGSTOP. */
pid_t freeze_importer(const Daemon *daemon);

/* Every file and folder below, sorted, a line each. */
const char *tree_of(const char *folder);
/* Waits until the data directory has that many uploads under way. */
void await_stagings(const char *data, size_t count);
