/* Plots small triangles: finds the samples that they win. That is quicker than llvmpipe can even set one up,
 * so GL draws only the others. Which way a triangle goes depends on nothing but its corners on the screen, so
 * every pass over one frame decides alike. */
#pragma once

#include "render/geometry/dashes.h"
#include "render/geometry/sieve.h"

/* One patch of an item. */
typedef struct Plot {
    const SieveSetup *setup;
    const Pyramid *pyramid;
    const Surfaces *surfaces; /* at least LANES wide; only read */
    const PatchData *patch;
    const Projected *projected;
    const float (*normal_map)[3];
    uint32_t id, finish, lift; /* as in a Vertex */
    uint32_t first_reference;  /* that of the patch's first triangle */
} Plot;

/* Adds the dashes of the small ones among `triangles`. Leaves the others there, and returns how many. */
typedef int Plotter(const Plot *plot, uint8_t *triangles, int count, Dashes *dashes);

/* Both give the same bits. */
Plotter plot_portably;
Plotter *plotter_fastest(void);
