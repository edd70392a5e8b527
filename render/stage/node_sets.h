/* Sets of nodes, and what the node tree says of them. */
#pragma once

#include "scene/base/memory.h"
#include "scene/scene.h"

/* Collects ranges, in any order, into a set. All zero is empty. */
typedef ARRAY(IndexRange) RangeList;

void range_list_add(RangeList *list, IndexRange range);
void range_list_add_set(RangeList *list, IndexSet set);
/* Extends each range so far over the subtrees of its nodes. */
void range_list_add_subtrees(RangeList *list, const Scene *scene);
/* Frees the list. */
IndexSet range_list_finish(RangeList *list, Arena *arena);

IndexSet nodes_all(const Scene *scene, Arena *arena);
IndexSet nodes_with_subtrees(const Scene *scene, IndexSet nodes, Arena *arena);

/* Round the geometry of the nodes in the range, leaving out descendants beyond it. In the model's space. */
Box nodes_range_bounds(const Scene *scene, IndexRange range);
/* Round one node's own geometry. */
Box nodes_own_bounds(const Scene *scene, uint32_t node);
Box nodes_bounds(const Scene *scene, IndexSet nodes);

/* The origin of a cluster's or an item's extent is the centre of its sector. */
static inline Box extent_box(const Extent *extent, Vec3 origin) {
    Vec3 center = vec3_add(origin, vec3_from_floats(extent->center)), half = vec3_from_floats(extent->half);
    return (Box){vec3_sub(center, half), vec3_add(center, half)};
}

/* How far a box reaches from its centre along a direction. */
static inline double box_radius_along(Box box, Vec3 direction) {
    return vec3_dot(vec3_abs(direction), box_size(box)) / 2;
}
