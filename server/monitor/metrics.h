/* Counts and times requests, and writes Prometheus text. Thread-safe. Labels must be text that outlives the
 * metrics and needs no escaping: they come from the program's tables, never from a request. */
#pragma once

#include "scene/base/buffer.h"

#define METRICS_CONTENT_TYPE "text/plain; version=0.0.4; charset=utf-8"

typedef struct Metrics Metrics;

Metrics *metrics_create(void);
/* Null-safe. */
void metrics_destroy(Metrics *metrics);

void metrics_add_request(Metrics *metrics, const char *route, const char *method, int status,
                         double milliseconds);
void metrics_add_stage(Metrics *metrics, const char *stage, double milliseconds);
/* `source` is the render's X-Cache. */
void metrics_add_render(Metrics *metrics, const char *source);

/* Appends all that was added, and the process's own memory and time. */
void metrics_write(Metrics *metrics, Buffer *text);

/* For figures that are kept elsewhere. `type` is "gauge" or "counter"; `labels` is as in `a="b"`, or NULL. */
void metrics_write_family(Buffer *text, const char *name, const char *type, const char *help);
void metrics_write_sample(Buffer *text, const char *name, const char *labels, double value);
void metrics_write_single(Buffer *text, const char *name, const char *type, const char *help, double value);
