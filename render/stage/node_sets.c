#include "render/stage/node_sets.h"

enum {
    MIN_RANGES_FOR_RADIX = 64
};

void range_list_add(RangeList *list, IndexRange range) {
    IndexRange *latest = list->count ? &list->items[list->count - 1] : NULL;
    if (latest && range.first >= latest->first && range.first <= latest->last + 1)
        latest->last = MAX(latest->last, range.last);
    else
        ARRAY_PUSH(*list, range);
}

void range_list_add_set(RangeList *list, IndexSet set) {
    for (size_t i = 0; i < set.count; i++)
        range_list_add(list, set.ranges[i]);
}

/* By radix, a byte at a time: comparing would be most of the cost of a heat map. */
static void sort_ranges(RangeList *list) {
    uint32_t bits = 0;
    bool sorted = true;
    for (size_t i = 0; i < list->count; i++) {
        bits |= list->items[i].first;
        sorted &= i == 0 || list->items[i - 1].first <= list->items[i].first;
    }
    if (sorted)
        return;
    IndexRange *spare = memory_resize(NULL, list->capacity, sizeof *spare);
    for (unsigned shift = 0; shift < 32 && bits >> shift; shift += 8) {
        size_t starts[257] = {0};
        for (size_t i = 0; i < list->count; i++)
            starts[(list->items[i].first >> shift & 255) + 1]++;
        for (size_t digit = 1; digit < COUNT_OF(starts); digit++)
            starts[digit] += starts[digit - 1];
        IndexRange *source = list->items;
        for (size_t i = 0; i < list->count; i++)
            spare[starts[source[i].first >> shift & 255]++] = source[i];
        list->items = spare;
        spare = source;
    }
    free(spare);
}

IndexSet range_list_finish(RangeList *list, Arena *arena) {
    if (list->count >= MIN_RANGES_FOR_RADIX)
        sort_ranges(list);
    IndexSet set = index_set_from_ranges(list->items, list->count);
    set.ranges = arena_copy(arena, set.ranges, set.count * sizeof *set.ranges);
    ARRAY_FREE(*list);
    return set;
}

IndexSet nodes_all(const Scene *scene, Arena *arena) {
    IndexRange all = {0, scene->node_count - 1};
    return (IndexSet){arena_copy(arena, &all, sizeof all), 1};
}

static IndexRange range_with_subtrees(const Scene *scene, IndexRange range) {
    /* The subtree that ends last is that of the last node's highest ancestor within the range. */
    uint32_t top = range.last;
    while (top > range.first && scene->nodes[top].parent >= range.first)
        top = scene->nodes[top].parent;
    return (IndexRange){range.first, top + scene->nodes[top].subtree_size - 1};
}

void range_list_add_subtrees(RangeList *list, const Scene *scene) {
    for (size_t i = 0; i < list->count; i++)
        list->items[i] = range_with_subtrees(scene, list->items[i]);
}

IndexSet nodes_with_subtrees(const Scene *scene, IndexSet nodes, Arena *arena) {
    RangeList list = {0};
    range_list_add_set(&list, nodes);
    range_list_add_subtrees(&list, scene);
    return range_list_finish(&list, arena);
}

Box nodes_own_bounds(const Scene *scene, uint32_t node) {
    if (scene->nodes[node].subtree_size == 1)
        return scene->nodes[node].bounds;
    Box bounds = box_empty();
    Span own = scene_items_of(scene, (IndexRange){node, node});
    for (uint32_t i = 0; i < own.count; i++)
        bounds = box_union(bounds, scene_item_bounds(scene, scene->node_items[own.first + i]));
    /* The items' bounds are rounded outwards, and the subtree's are exact. */
    return box_intersection(bounds, scene->nodes[node].bounds);
}

Box nodes_range_bounds(const Scene *scene, IndexRange range) {
    Box bounds = box_empty();
    for (uint32_t node = range.first; node <= range.last;) {
        const SceneNode *record = &scene->nodes[node];
        if (record->subtree_size - 1 <= range.last - node) {
            bounds = box_union(bounds, record->bounds);
            node += record->subtree_size;
            continue;
        }
        bounds = box_union(bounds, nodes_own_bounds(scene, node++));
    }
    return bounds;
}

Box nodes_bounds(const Scene *scene, IndexSet nodes) {
    Box bounds = box_empty();
    for (size_t i = 0; i < nodes.count; i++)
        bounds = box_union(bounds, nodes_range_bounds(scene, nodes.ranges[i]));
    return bounds;
}
