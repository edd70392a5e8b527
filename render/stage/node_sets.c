#include "render/stage/node_sets.h"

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

IndexSet range_list_finish(RangeList *list, Arena *arena) {
    IndexSet set = index_set_from_ranges(list->items, list->count);
    set.ranges = arena_copy(arena, set.ranges, set.count * sizeof *set.ranges);
    ARRAY_FREE(*list);
    return set;
}

IndexSet nodes_all(const Scene *scene, Arena *arena) {
    IndexRange all = {0, scene->node_count - 1};
    return (IndexSet){arena_copy(arena, &all, sizeof all), 1};
}

IndexRange nodes_range_with_subtrees(const Scene *scene, IndexRange range) {
    /* The subtree that ends last is that of the last node's highest ancestor within the range. */
    uint32_t top = range.last;
    while (top > range.first && scene->nodes[top].parent >= range.first)
        top = scene->nodes[top].parent;
    return (IndexRange){range.first, top + scene->nodes[top].subtree_size - 1};
}

IndexSet nodes_with_subtrees(const Scene *scene, IndexSet nodes, Arena *arena) {
    IndexRange *ranges = ARENA_NEW(arena, IndexRange, nodes.count);
    for (size_t i = 0; i < nodes.count; i++)
        ranges[i] = nodes_range_with_subtrees(scene, nodes.ranges[i]);
    return index_set_from_ranges(ranges, nodes.count);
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
