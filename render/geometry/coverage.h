/* The last and closest look at a triangle before it goes to GL: does it cover a sample that is not hidden? */
#pragma once

#include "render/geometry/sieve.h"

/* Sets `rect` to hold all the samples that the triangle covers. Returns false if there are none. */
static inline bool coverage_bounds(const SieveSetup *setup, const Projected *projected, const int corners[3],
                                   Rect *rect) {
    const float u[] = {projected->u[corners[0]], projected->u[corners[1]], projected->u[corners[2]]};
    const float v[] = {projected->v[corners[0]], projected->v[corners[1]], projected->v[corners[2]]};
    *rect = setup->scissor;
    if (isnan(u[0] + u[1] + u[2] + v[0] + v[1] + v[2]) ||
        (span_narrow(u[0], u[1], u[2], &rect->x, &rect->width) &&
         span_narrow(v[0], v[1], v[2], &rect->y, &rect->height)))
        return true;
    *rect = (Rect){0};
    return false;
}

/* False only if drawing the triangle would change nothing. `rect` is its bounds. */
bool coverage_is_open(const SieveSetup *setup, const Pyramid *pyramid, const Projected *projected,
                      const int corners[3], Rect rect);
