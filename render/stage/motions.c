#include "render/stage/motions.h"

#include "render/stage/node_sets.h"

/* Nodes that an explosion moves as one. */
typedef struct Group {
    IndexRange nodes;
    Vec3 center;
} Group;

typedef ARRAY(Group) GroupList;

typedef struct MotionList {
    ARRAY(Affine) motions;
    ARRAY(uint32_t) starts, values;
    RangeList moved;
} MotionList;

static Affine map_about(const Motion *motion, Box bounds) {
    Affine map = motion->map;
    if (motion->about_center && !box_is_empty(bounds)) {
        Vec3 center = box_center(bounds);
        map.origin = vec3_add(map.origin, vec3_sub(center, affine_vector(&map, center)));
    }
    return map;
}

Affine motions_placement(const Scene *scene, const Scene *first, const Motion *transform) {
    Affine map = affine_identity();
    if (scene->up != first->up) {
        double turn = scene->up == UP_Z ? 1 : -1;
        map.axis[1] = vec3(0, 0, -turn);
        map.axis[2] = vec3(0, turn, 0);
    }
    if (scene->metres_per_unit > 0 && first->metres_per_unit > 0)
        for (int i = 0; i < 3; i++)
            map.axis[i] = vec3_scale(map.axis[i], scene->metres_per_unit / first->metres_per_unit);
    if (!transform)
        return map;
    Affine placed = map_about(transform, box_transform(scene->nodes[0].bounds, &map));
    return affine_multiply(&placed, &map);
}

static void add_group(GroupList *groups, const Scene *scene, IndexRange nodes) {
    Box bounds = nodes_range_bounds(scene, nodes);
    if (!box_is_empty(bounds))
        ARRAY_PUSH(*groups, (Group){nodes, box_center(bounds)});
}

/* Steps down through nodes that merely wrap one child, as exporters write above a model. */
static uint32_t unwrap(const Scene *scene, uint32_t node) {
    for (;; node++) {
        const SceneNode *wrapper = &scene->nodes[node];
        if (wrapper->subtree_size == 1 || scene_items_of(scene, (IndexRange){node, node}).count)
            return node;
        uint32_t filled = 0, latest = 0;
        for (uint32_t child = node + 1; child < node + wrapper->subtree_size && filled < 2;
             child += scene->nodes[child].subtree_size) {
            if (!box_is_empty(scene->nodes[child].bounds)) {
                filled++;
                latest = child;
            }
        }
        if (filled != 1)
            return node;
        node = latest - 1;
    }
}

static int depth_below(const Scene *scene, uint32_t node, IndexSet nodes, uint32_t top, int limit) {
    int depth = 0;
    for (; depth < limit && node > top && index_set_contains(nodes, scene->nodes[node].parent); depth++)
        node = scene->nodes[node].parent;
    return depth;
}

/* Above the given depth, and with no depth, each node is a group by itself. The pieces of a subtree that the
 * selection interrupts share a centre. */
static GroupList find_groups(const Scene *scene, IndexSet nodes, int depth) {
    GroupList groups = {0};
    uint32_t top = nodes.ranges[0].first;
    bool one_root = nodes.ranges[nodes.count - 1].last < top + scene->nodes[top].subtree_size;
    top = one_root ? unwrap(scene, top) : 0;
    uint32_t group_end = 0;
    Box group_bounds = box_empty();
    for (size_t i = 0; i < nodes.count; i++) {
        IndexRange range = nodes.ranges[i];
        for (uint32_t node = range.first; node <= range.last;) {
            if (node >= group_end && depth > 0 && depth_below(scene, node, nodes, top, depth) == depth) {
                group_end = node + scene->nodes[node].subtree_size;
                group_bounds = scene->nodes[node].bounds;
            }
            IndexRange piece = {node, node < group_end ? MIN(group_end - 1, range.last) : node};
            if (node >= group_end)
                add_group(&groups, scene, piece);
            else if (!box_is_empty(group_bounds))
                ARRAY_PUSH(groups, (Group){piece, box_center(group_bounds)});
            node = piece.last + 1;
        }
    }
    return groups;
}

/* For each node the number of the transform that moves it, which indexes `maps`; 0 is none. */
static Runs paint_transforms(const Scene *scene, const MotionDesc *desc, Affine *maps, Arena *scratch) {
    Coat *moving = ARENA_NEW(scratch, Coat, desc->coat_count);
    size_t count = 0;
    for (size_t i = 0; i < desc->coat_count; i++)
        if (desc->coats[i].style->named & STYLE_TRANSFORM)
            moving[count++] = desc->coats[i];
    Mosaic mosaic = mosaic_create(moving, count, scene->node_count, scratch);
    maps[0] = affine_identity();
    for (uint32_t i = 0; i < count; i++) {
        const Motion *motion = &moving[i].style->transform;
        maps[i + 1] =
            map_about(motion, motion->about_center ? nodes_bounds(scene, moving[i].nodes) : box_empty());
        for (size_t j = 0; j < moving[i].nodes.count; j++) {
            IndexRange cells = mosaic_cells(&mosaic, moving[i].nodes.ranges[j]);
            for (uint32_t cell = cells.first; cell <= cells.last; cell++)
                mosaic.values[cell] = i + 1;
        }
    }
    return mosaic_runs(&mosaic, scratch);
}

static uint32_t add_motion(MotionList *list, Affine map, Vec3 offset) {
    map.origin = vec3_add(map.origin, offset);
    Affine placed = affine_multiply(&list->motions.items[0], &map);
    ARRAY_PUSH(list->motions, placed);
    return (uint32_t)list->motions.count - 1;
}

static void add_run(MotionList *list, IndexRange nodes, uint32_t motion) {
    if (motion != 0)
        range_list_add(&list->moved, nodes);
    if (list->values.count == 0 || list->values.items[list->values.count - 1] != motion) {
        ARRAY_PUSH(list->starts, nodes.first);
        ARRAY_PUSH(list->values, motion);
    }
}

static void take_motions(StageLayer *layer, MotionList *list, Arena *arena) {
    size_t size = list->starts.count * sizeof(uint32_t);
    Appearance *shown = &layer->shown, *base = &layer->base;
    shown->motions = base->motions =
        arena_copy(arena, list->motions.items, list->motions.count * sizeof(Affine));
    shown->motion_count = base->motion_count = list->motions.count;
    shown->motion_runs = base->motion_runs =
        (Runs){arena_copy(arena, list->starts.items, size), arena_copy(arena, list->values.items, size),
               list->starts.count};
    shown->moved = base->moved = range_list_finish(&list->moved, arena);
    ARRAY_FREE(list->motions);
    ARRAY_FREE(list->starts);
    ARRAY_FREE(list->values);
}

void motions_resolve(StageLayer *layer, const MotionDesc *desc, Arena *arena) {
    const Scene *scene = layer->scene;
    Arena scratch = {0};
    Affine *maps = ARENA_NEW(&scratch, Affine, desc->coat_count + 1);
    uint32_t *motion_of_map = ARENA_NEW(&scratch, uint32_t, desc->coat_count + 1);
    Runs transforms = paint_transforms(scene, desc, maps, &scratch);
    GroupList groups = {0};
    Vec3 middle = {0};
    if (desc->exploded.count) {
        groups = find_groups(scene, desc->exploded, desc->explode->depth);
        bool whole = index_set_size(desc->exploded) == scene->node_count;
        middle = box_center(whole ? scene->focus : nodes_bounds(scene, desc->exploded));
    }

    MotionList list = {0};
    ARRAY_PUSH(list.motions, desc->placement);
    size_t run = 0, next_group = 0;
    for (uint32_t node = 0; node < scene->node_count;) {
        uint32_t map = transforms.values[run], run_last = runs_range(transforms, run, scene->node_count).last;
        const Group *group = next_group < groups.count ? &groups.items[next_group] : NULL;
        IndexRange nodes = {node, run_last};
        if (group && group->nodes.first <= node) {
            nodes.last = MIN(run_last, group->nodes.last);
            Vec3 offset = vec3_scale(vec3_sub(group->center, middle), desc->explode->factor);
            add_run(&list, nodes, add_motion(&list, maps[map], offset));
            next_group += nodes.last == group->nodes.last;
        } else {
            nodes.last = group ? MIN(run_last, group->nodes.first - 1) : run_last;
            if (map != 0 && motion_of_map[map] == 0)
                motion_of_map[map] = add_motion(&list, maps[map], vec3(0, 0, 0));
            add_run(&list, nodes, motion_of_map[map]);
        }
        run += nodes.last == run_last;
        node = nodes.last + 1;
    }
    take_motions(layer, &list, arena);
    ARRAY_FREE(groups);
    arena_free(&scratch);
}
