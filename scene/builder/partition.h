/* Divides weighted boxes into compact runs by the surface area heuristic. Pieces, sectors and clusters are
 * all cut this way. */
#pragma once

#include "scene/base/memory.h"
#include "scene/scene.h"

typedef struct Unit {
    float min[3];
    uint32_t id;
    float max[3];
    uint32_t weight;
} Unit;

/* Units that lie side by side in an array. */
typedef struct Run {
    Unit *units;
    size_t count;
    uint64_t weight;
    Box bounds;
} Run;

typedef ARRAY(Run) RunList;

/* With `origin` taken off the box. */
Unit unit_make(Box box, Vec3 origin, uint32_t id, uint32_t weight);
Run run_of(Unit *units, size_t count);

/* Both need two units or more, and leave neither half empty. The first reorders the units; the second cuts
 * in the middle, wherever they lie. */
void run_split(Run run, Run halves[2]);
void run_halve(Run run, Run halves[2]);

/* Splits until each run has one unit or at most that weight, and appends the runs in array order. */
void run_divide(Run run, uint64_t max_weight, RunList *runs);

/* Grows like a box's surface, but is not zero for a line. */
double box_bulk(Box box);

static inline double box_diagonal(Box box) {
    return vec3_length(box_size(box));
}
