/* Sets of indices as sorted, disjoint, non-touching ranges. Nodes are numbered depth first, so a subtree is
 * one range and the parts of one place are few ranges. A set does not own its ranges. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "scene/base/arena.h"

typedef struct IndexRange {
    uint32_t first, last; /* inclusive */
} IndexRange;

typedef struct IndexSet {
    const IndexRange *ranges;
    size_t count;
} IndexSet;

/* Sorts and merges `ranges` in place; the set points into them. */
IndexSet index_set_from_ranges(IndexRange *ranges, size_t count);

bool index_set_contains(IndexSet set, uint32_t index);
/* Whether the two share an index, in O(smaller * log larger). */
bool index_set_meets(IndexSet a, IndexSet b);
/* The number of indices. */
uint64_t index_set_size(IndexSet set);

IndexSet index_set_union(IndexSet a, IndexSet b, Arena *arena);
IndexSet index_set_subtract(IndexSet a, IndexSet b, Arena *arena);
