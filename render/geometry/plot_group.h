/* For plot.c: eight triangles on the screen, one in each lane, and values across them. */
#pragma once

#include "render/geometry/plot.h"

typedef struct Group {
    uint8_t corners[3][LANES];
    Floats u[3], v[3], z[3]; /* as in Projected */
    Floats area;             /* twice over, with the sign of the turn */
} Group;

/* A value across each triangle, from its first corner on. */
typedef struct Ramp {
    Floats start, across, down;
} Ramp;

static inline Floats gathered(const void *words, const uint8_t at[LANES]) {
    const float __attribute__((may_alias)) *values = words;
    return (Floats){values[at[0]], values[at[1]], values[at[2]], values[at[3]],
                    values[at[4]], values[at[5]], values[at[6]], values[at[7]]};
}

/* Lanes past `count` repeat the last triangle. */
static inline void group_gather(Group *group, const Plot *plot, const uint8_t *triangles, int count) {
    for (int k = 0; k < 3; k++) {
        for (int i = 0; i < LANES; i++)
            group->corners[k][i] = plot->patch->corners[k][triangles[MIN(i, count - 1)]] % PATCH_MAX_VERTICES;
        group->u[k] = gathered(plot->projected->u, group->corners[k]);
        group->v[k] = gathered(plot->projected->v, group->corners[k]);
        group->z[k] = gathered(plot->projected->z, group->corners[k]);
    }
    const Floats *u = group->u;
    const Floats *v = group->v;
    group->area = (u[1] - u[0]) * (v[2] - v[0]) - (u[2] - u[0]) * (v[1] - v[0]);
}

static inline Ramp ramp_make(const Group *group, const Floats values[3]) {
    const Floats *u = group->u;
    const Floats *v = group->v;
    Floats per_area = 1 / group->area;
    Floats second = (values[1] - values[0]) * per_area;
    Floats third = (values[2] - values[0]) * per_area;
    return (Ramp){values[0], second * (v[2] - v[0]) - third * (v[1] - v[0]),
                  third * (u[1] - u[0]) - second * (u[2] - u[0])};
}

/* Along the dash from (x, y) on, for the triangle in that lane. */
static inline Floats ramp_along(const Ramp *ramp, const Group *group, uint32_t lane, int x, int y) {
    return ramp->start[lane] + (ramp->down[lane] * (floats_all((float)y) - group->v[0][lane]) +
                                ramp->across[lane] * (floats_of(x + LANE_NUMBERS) - group->u[0][lane]));
}
