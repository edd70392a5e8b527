#include "render/stage/mosaic.h"

#include "scene/base/memory.h"

enum {
    /* With a range to fewer nodes than this, a cell for every node is cheaper than sorting the ranges. */
    NODES_PER_RANGE = 128
};

static int compare_indices(const void *left, const void *right) {
    uint32_t a = *(const uint32_t *)left, b = *(const uint32_t *)right;
    return (a > b) - (a < b);
}

Mosaic mosaic_create(const Coat *coats, size_t coat_count, uint32_t node_count, Arena *arena) {
    size_t range_count = 0;
    for (size_t i = 0; i < coat_count; i++)
        range_count += coats[i].nodes.count;
    if (range_count > node_count / NODES_PER_RANGE)
        return (Mosaic){.values = ARENA_NEW(arena, uint32_t, node_count), .count = node_count};

    uint32_t *starts = ARENA_NEW(arena, uint32_t, 2 * range_count + 1);
    size_t border_count = 1;
    for (size_t i = 0; i < coat_count; i++) {
        for (size_t j = 0; j < coats[i].nodes.count; j++) {
            starts[border_count++] = coats[i].nodes.ranges[j].first;
            starts[border_count++] = coats[i].nodes.ranges[j].last + 1;
        }
    }
    qsort(starts, border_count, sizeof *starts, compare_indices);
    size_t count = 1;
    for (size_t i = 1; i < border_count; i++)
        if (starts[i] != starts[count - 1] && starts[i] < node_count)
            starts[count++] = starts[i];
    return (Mosaic){starts, ARENA_NEW(arena, uint32_t, count), count};
}

IndexRange mosaic_cells(const Mosaic *mosaic, IndexRange nodes) {
    if (!mosaic->starts)
        return nodes;
    Runs cells = {.starts = mosaic->starts, .count = mosaic->count};
    return (IndexRange){(uint32_t)runs_find(cells, nodes.first), (uint32_t)runs_find(cells, nodes.last)};
}

Runs mosaic_runs(const Mosaic *mosaic, Arena *arena) {
    size_t count = 1;
    for (size_t i = 1; i < mosaic->count; i++)
        count += mosaic->values[i] != mosaic->values[i - 1];
    uint32_t *starts = ARENA_NEW(arena, uint32_t, count), *values = ARENA_NEW(arena, uint32_t, count);
    for (size_t i = 0, run = 0; i < mosaic->count; i++) {
        if (i > 0 && mosaic->values[i] == mosaic->values[i - 1])
            continue;
        starts[run] = mosaic->starts ? mosaic->starts[i] : (uint32_t)i;
        values[run++] = mosaic->values[i];
    }
    return (Runs){starts, values, count};
}
