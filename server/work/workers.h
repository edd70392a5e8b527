/* Threads that each own a Renderer, behind bounded queues. Picks have a lane and a worker of their own, so
 * they never wait behind a picture. Thread-safe. */
#pragma once

#include "render/renderer.h"

typedef struct Workers Workers;

typedef enum Lane {
    LANE_RENDER,
    LANE_PICK,
    LANE_COUNT
} Lane;

static inline const char *lane_name(Lane lane) {
    return lane == LANE_PICK ? "pick" : "render";
}

typedef struct WorkersDesc {
    Engine *engine;
    int render_workers;
    int queue_limit;        /* tasks that may wait in each lane */
    double timeout_seconds; /* that a task may wait, and then that it may run */
} WorkersDesc;

typedef struct Task {
    Lane lane;
    bool (*run)(void *context, Renderer *renderer, const Watch *watch, Error *error); /* on a worker */
    bool (*is_wanted)(void *context); /* polled from either thread; false drops the task */
    void *context;
    double queued_ms; /* set to how long it waited */
} Task;

typedef struct LaneStats {
    int workers, running, queued;
} LaneStats;

/* Returns once every worker has its renderer. */
Workers *workers_create(const WorkersDesc *desc, Error *error);
/* Null-safe. No task may be under way. */
void workers_destroy(Workers *workers);

/* Blocks until the task has run, or fails with ERROR_BUSY, ERROR_TIMEOUT or ERROR_CANCELLED. */
bool workers_run(Workers *workers, Task *task, Error *error);

/* Fills in ERROR_CANCELLED, and returns false. */
bool workers_refuse_unwanted(Error *error);

LaneStats workers_stats(Workers *workers, Lane lane);
