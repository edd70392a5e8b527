/* What plotted triangles add to a frame, on its way there. */
#pragma once

#include "render/geometry/surfaces.h"
#include "render/lanes.h"

/* One triangle's part in eight samples of a row. */
typedef struct Dash {
    Words ranks;   /* of its depths, as depth_rank gives them; that of nothing where it does not show */
    Words details; /* for surfaces_details. In place of a light, what palette_light takes */
    uint16_t x, y;
    uint32_t id;
} Dash;

typedef struct Dashes {
    Dash *items;
    size_t count, capacity;
    size_t triangles; /* that they came from */
} Dashes;

/* Writes the samples that are still the nearest, in order, and adds them to `touched`. */
void dashes_lay(const Dashes *dashes, Surfaces *surfaces, Region *touched);
