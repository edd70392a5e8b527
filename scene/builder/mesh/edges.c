#include "scene/builder/mesh/edges.h"

#include "scene/builder/mesh/mesh.h"

/* Sorts the sides by their higher point and then, keeping that order, by their lower: linear however many
 * triangles share a point. */
static uint32_t *sort_sides(const uint32_t *corners, size_t triangles, uint32_t points, uint32_t *count) {
    uint32_t *keys = memory_resize(NULL, 3 * triangles, sizeof *keys);
    for (uint32_t first = 0; first < 3 * triangles; first += 3) {
        bool skipped = triangle_repeats_corner(corners + first);
        for (uint32_t side = first; side < first + 3; side++)
            keys[side] = skipped ? NO_INDEX : MAX(corners[side], corners[side_end(side)]);
    }
    Groups by_higher = groups_by_key(keys, 3 * triangles, points);
    *count = by_higher.starts[points];
    for (uint32_t i = 0; i < *count; i++)
        keys[i] = MIN(corners[by_higher.members[i]], corners[side_end(by_higher.members[i])]);
    Groups by_lower = groups_by_key(keys, *count, points);
    for (uint32_t i = 0; i < *count; i++)
        keys[i] = by_higher.members[by_lower.members[i]];
    groups_free(&by_higher);
    groups_free(&by_lower);
    return keys;
}

Edges edges_find(const uint32_t *corners, size_t triangles, uint32_t points) {
    uint32_t sides = 0;
    Edges edges = {.members = sort_sides(corners, triangles, points, &sides)};
    edges.starts = memory_resize(NULL, (size_t)sides + 1, sizeof *edges.starts);
    uint64_t previous = UINT64_MAX;
    for (uint32_t i = 0; i < sides; i++) {
        uint64_t from = corners[edges.members[i]];
        uint64_t to = corners[side_end(edges.members[i])];
        uint64_t edge = MIN(from, to) << 32 | MAX(from, to);
        if (edge != previous)
            edges.starts[edges.count++] = i;
        previous = edge;
    }
    edges.starts[edges.count] = sides;
    return edges;
}
