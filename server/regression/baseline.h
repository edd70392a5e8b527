/* A view's baseline: NAME.png, and beside it NAME.parts.json. That says in plain JSON what made the picture,
 * so that a review shows it, and holds the part map deflated and in base 64. */
#pragma once

#include "server/regression/suite.h"

/* A picture with its part map, as they are stored and sent. */
typedef struct Snapshot {
    Buffer png, map;
} Snapshot;

static inline void snapshot_free(Snapshot *snapshot) {
    buffer_free(&snapshot->png);
    buffer_free(&snapshot->map);
}

typedef struct Baseline {
    const char *png_path, *map_path;
    Buffer png; /* empty when there is no baseline */
    Image image;
    PartMap map;    /* none when it is missing, or of another picture */
    cJSON *request; /* that it was made from; NULL without a map */
} Baseline;

/* An empty baseline, with its paths in `arena`. */
Baseline baseline_locate(const ViewSuite *suite, const SuiteView *view, Arena *arena);
/* A missing file is no error; a damaged one is. */
bool baseline_read(Baseline *baseline, Error *error);
/* `map` is the snapshot's. Leaves files that are already right alone; `written` says whether any was not. */
bool baseline_write(const Baseline *baseline, const cJSON *request, const Snapshot *snapshot,
                    const PartMap *map, bool *written, Error *error);
void baseline_free(Baseline *baseline);
