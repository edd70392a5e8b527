/* A depth pyramid: tells whether what has been drawn so far hides all that might be drawn in a rectangle. */
#pragma once

#include <string.h>

#include "render/lens.h"

/* Above the samples stand the farthest depth of each cell, and of each block of cells. */
typedef struct Pyramid {
    const float *depths; /* NULL while nothing is drawn */
    int width, height;
    int columns, rows, block_columns;
    uint32_t *cells, *blocks; /* as depth_rank gives them */
} Pyramid;

/* Orders depths as integers, with 0, which is nothing, as the farthest. */
static inline uint32_t depth_rank(float depth) {
    uint32_t bits = 0;
    memcpy(&bits, &depth, sizeof bits);
    return bits - 1;
}

/* The last bit of a depth is set if GL drew it, and clear if it was plotted. So the two never tie, and it
 * does not matter which is written first. */
static inline bool depth_is_from_gl(float depth) {
    return !(depth_rank(depth) & 1);
}

/* Only samples ranked below this hide a surface that is nowhere nearer than `nearest`. The margin covers the
 * rounding of depth on its way through GL, and the lift of coplanar faces. */
static inline uint32_t hiding_rank(float nearest) {
    return nearest > 1e-30F ? depth_rank(nearest * (1 - 1e-4F)) : 0;
}

/* Takes in those strips of `depths`. `pyramid` starts as all zero. */
void pyramid_update(Pyramid *pyramid, const float *depths, int width, int height, Rects strips, Arena *arena);

/* `rect` lies inside the frame. */
bool pyramid_hides(const Pyramid *pyramid, Rect rect, float nearest);
