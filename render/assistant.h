/* A spare thread and context that takes half of a large job. One context keeps two cores busy only part of
 * the time, since it must wait for its own results between steps. An engine has one, for whichever renderer
 * finds it free. */
#pragma once

#include "render/geometry/raster.h"
#include "render/gl/display.h"
#include "render/pipeline/runner.h"

typedef struct Assistant Assistant;

/* What a task draws with. Both are of the current context. */
typedef struct Tools {
    Raster *raster;
    Runner *runner;
} Tools;

/* It must give the same result with either thread's tools. */
typedef bool HalfTask(Tools tools, void *half, Error *error);

/* Its thread starts when it is first asked for help. */
Assistant *assistant_create(GlDisplay *display, const Library *library, Residency *residency);
/* Null-safe. */
void assistant_destroy(Assistant *assistant);

/* Returns true if it was free, and is now the caller's until assistant_share returns. */
bool assistant_claim(Assistant *assistant);
/* Runs the task on `own` here, and meanwhile on `lent` there, under the same setting block. */
bool assistant_share(Assistant *assistant, Tools tools, HalfTask *task, void *own, void *lent, Error *error);
