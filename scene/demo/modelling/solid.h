/* The one kind of solid that the demo plant is made of: a flat outline, swept straight or round an axis.
 * Its mesh is closed, wound outwards, and has normals. */
#pragma once

#include <stdint.h>

#include "scene/base/geometry.h"
#include "scene/base/memory.h"

#define FULL_TURN (2 * M_PI)

typedef struct Point2 {
    double x, y;
} Point2;

/* Has no padding, so it can be hashed. */
typedef struct Sweep {
    Affine frame;   /* right-handed and unscaled; the outline lies in its XY plane */
    double turn;    /* radians about the frame's Y, from X towards Z; 0 sweeps straight along Z */
    double advance; /* how far a straight sweep goes, or how far a turning one rises */
    uint32_t steps;
    uint32_t rounded; /* shade every corner of the outline smoothly */
} Sweep;

/* The outline runs anticlockwise. Unless the sweep is a full turn, its ends are capped by rungs that join
 * point i to point count - 1 - i: so it is convex, or a mirror image of itself like an I-section. Points on
 * the axis of a full turn have an x of exactly 0. */
typedef struct Solid {
    Sweep sweep;
    const Point2 *outline;
    size_t count;
} Solid;

typedef struct SolidMesh {
    ARRAY(float) positions, normals;
    ARRAY(uint32_t) indices;
} SolidMesh;

/* What solid_tessellate would add. */
uint64_t solid_triangles(const Solid *solid);
/* Appends to `mesh`. */
void solid_tessellate(const Solid *solid, SolidMesh *mesh);
