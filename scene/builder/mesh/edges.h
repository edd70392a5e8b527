/* Which triangles meet at each edge. A side of a triangle is named by the corner at which it starts.
 * Triangles that repeat a corner have no sides. */
#pragma once

#include <stdbool.h>

#include "scene/builder/grouping.h"

/* A group of sides for each edge. */
typedef Groups Edges;

Edges edges_find(const uint32_t *corners, size_t triangles, uint32_t points);

static inline void edges_free(Edges *edges) {
    groups_free(edges);
}

/* Whether as many sides run along the edge in one direction as in the other. */
static inline bool edge_is_balanced(const Edges *edges, uint32_t edge, const uint32_t *corners) {
    const uint32_t *sides = groups_members(edges, edge);
    uint32_t forward = 0;
    for (uint32_t i = 0; i < groups_size(edges, edge); i++)
        forward += corners[sides[i]] == corners[sides[0]];
    return 2 * forward == groups_size(edges, edge);
}

/* The corner at which a side ends. */
static inline uint32_t side_end(uint32_t side) {
    return side % 3 == 2 ? side - 2 : side + 1;
}
