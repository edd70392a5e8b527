/* The whole site: a grid of areas with roads between them. The first area is at the -X, +Z corner. */
#pragma once

#include "scene/demo/modelling/kit.h"

typedef struct Site {
    int columns, rows;
    int plots; /* along each side of an area's rack, 1 to 3 */
    uint64_t seed;
    double fineness; /* see kit.h */
} Site;

void site_add(Kit *kit, const Site *site);
