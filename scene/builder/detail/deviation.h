/* Bounds how far one surface strays from another, over the whole of each triangle and not only at samples. */
#pragma once

#include "scene/base/arena.h"
#include "scene/builder/mesh/mesh.h"

typedef struct Surface {
    const Point *points;
    const uint32_t *corners;
    uint32_t count; /* of triangles */
} Surface;

/* A surface made ready to find what is nearest to a point. */
typedef struct Target Target;

/* The surface must have a triangle. The target lives in `arena`. */
const Target *target_create(Surface surface, Arena *arena);

/* No point of `from` is further from the target than the result. That is seldom more than an eighth above
 * the true figure or `slack`, whichever is larger; `slack` must be above zero. Gives up with INFINITY once it
 * is plain that the figure is above `limit`. */
double deviation_bound(Surface from, const Target *target, double slack, double limit);
