/* Which triangles meet at each edge. A side of a triangle is named by the corner at which it starts.
 * Triangles that repeat a corner have no sides. */
#pragma once

#include "scene/builder/grouping.h"

/* A group of sides for each edge. */
typedef Groups Edges;

Edges edges_find(const uint32_t *corners, size_t triangles, uint32_t points);

static inline void edges_free(Edges *edges) {
    groups_free(edges);
}

/* The corner at which a side ends. */
static inline uint32_t side_end(uint32_t side) {
    return side % 3 == 2 ? side - 2 : side + 1;
}
