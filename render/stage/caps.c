#include "render/stage/caps.h"

#include "render/stage/node_sets.h"
#include "render/stage/section/fill.h"
#include "render/stage/section/housing.h"
#include "render/stage/section/seal.h"

/* A vertex this near to the plane, as a share of its node's size, lies in it and is kept. It is about what
 * single precision loses. */
#define HAIR 1e-7
/* The plane's axes are turned by this, in radians, so that a model's edges are not nearly level by rounding.
 */
#define SKEW 0.0618

typedef struct Cutter {
    const Stage *stage;
    const Scene *scene;
    const Appearance *appearance;
    uint32_t layer;
    IndexSet nodes;
    CapFilter filter;
    Arena *arena;
    ARRAY(Cap) caps;

    /* One node's cut by one plane, in a space where the plane is z = 0 and the removed side above it. */
    SurfaceItems items;
    double hair;
    bool reaches_below;
    uint32_t item;
    SegmentList directed, undirected, contours;
    PointList corners;
} Cutter;

static bool straddles(Plane plane, Box box) {
    return fabs(plane_distance(plane, box_center(box))) <= box_radius_along(box, plane.normal);
}

static bool is_cut(const Cutter *cutter, Box box, const Affine *motion) {
    box = box_transform(box, motion);
    for (size_t i = 0; i < cutter->stage->plane_count && !box_is_empty(box); i++)
        if (straddles(cutter->stage->planes[i], box))
            return true;
    return false;
}

/* The filter and the other planes have no say here: the middle of a cap may lie far from all of its items. */
static void find_cut_nodes(const Cutter *cutter, const SceneSector *sector, RangeList *found) {
    const Scene *scene = cutter->scene;
    const Affine *placement = &cutter->appearance->motions[0];
    if (!is_cut(cutter, sector->bounds, placement) ||
        !index_set_meets(scene_index_set(scene, sector->nodes), cutter->nodes))
        return;
    for (uint32_t i = 0; i < sector->children.count; i++)
        find_cut_nodes(cutter, &scene->sectors[sector->children.first + i], found);
    Vec3 origin = box_center(sector->bounds);
    for (uint32_t i = 0; i < sector->clusters.count; i++) {
        const SceneCluster *cluster = &scene->clusters[sector->clusters.first + i];
        if (!is_cut(cutter, extent_box(&cluster->extent, origin), placement))
            continue;
        for (uint32_t item = cluster->items.first; item < cluster->items.first + cluster->items.count; item++)
            if (is_cut(cutter, extent_box(&scene->item_extents[item], origin), placement))
                range_list_add(found, (IndexRange){scene->items[item].node, scene->items[item].node});
    }
}

static bool wants_patch(void *context, Box bounds) {
    Cutter *cutter = context;
    cutter->reaches_below |= bounds.max.z < -cutter->hair;
    return bounds.min.z <= 4 * cutter->hair && bounds.max.z >= -cutter->hair;
}

/* Both triangles of an edge get the same bits. */
static Point2 cut_edge(Vec3 kept, Vec3 removed, double hair) {
    double share = kept.z >= -hair ? 0 : kept.z / (kept.z - removed.z);
    return (Point2){kept.x + (removed.x - kept.x) * share, kept.y + (removed.y - kept.y) * share};
}

static void cut_triangle(void *context, const SurfaceTriangle *triangle) {
    Cutter *cutter = context;
    Segment segment = {0};
    for (int i = 0; i < 3; i++) {
        Vec3 a = triangle->corners[i], b = triangle->corners[(i + 1) % 3];
        cutter->reaches_below |= a.z < -cutter->hair;
        if (a.z > cutter->hair && b.z <= cutter->hair)
            segment.from = cut_edge(b, a, cutter->hair);
        else if (a.z <= cutter->hair && b.z > cutter->hair)
            segment.to = cut_edge(a, b, cutter->hair);
    }
    if (segment.from.x == segment.to.x && segment.from.y == segment.to.y)
        return;
    /* Open meshes are cut only when their winding has been seen to agree. */
    bool directed = triangle->outward || !(cutter->scene->items[triangle->item].flags & ITEM_SOLID);
    SegmentList *list = directed ? &cutter->directed : &cutter->undirected;
    ARRAY_PUSH(*list, segment);
    cutter->item = cutter->item == NO_INDEX ? triangle->item : cutter->item;
}

/* From the plane's space to the picture's, with its origin near `center`. */
static Affine plane_space(Plane plane, Vec3 center) {
    Vec3 across = vec3_perpendicular(plane.normal);
    Vec3 x = vec3_add_scaled(vec3_scale(across, cos(SKEW)), vec3_cross(plane.normal, across), sin(SKEW));
    return (Affine){{x, vec3_cross(plane.normal, x), plane.normal},
                    vec3_add_scaled(center, plane.normal, -plane_distance(plane, center))};
}

static void add_cap(Cutter *cutter, uint32_t plane, const Affine *space) {
    const PointList *points = &cutter->corners;
    Vec3 *corners = ARENA_NEW(cutter->arena, Vec3, points->count);
    Cap cap = {.layer = cutter->layer,
               .item = cutter->item,
               .plane = plane,
               .bounds = box_empty(),
               .corners = corners,
               .triangle_count = points->count / 3};
    for (size_t i = 0; i < points->count; i++) {
        corners[i] = affine_point(space, vec3(points->items[i].x, points->items[i].y, 0));
        cap.bounds = box_add_point(cap.bounds, corners[i]);
    }
    for (const Point2 *at = points->items; at < points->items + points->count; at += 3)
        cap.area +=
            ((at[1].x - at[0].x) * (at[2].y - at[0].y) - (at[2].x - at[0].x) * (at[1].y - at[0].y)) / 2;
    ARRAY_PUSH(cutter->caps, cap);
}

static void cut_by_plane(Cutter *cutter, uint32_t node, Box bounds, uint32_t plane) {
    Affine space = plane_space(cutter->stage->planes[plane], box_center(bounds)), to_space;
    if (!affine_invert(&space, &to_space))
        return;
    cutter->hair = HAIR * vec3_length(box_size(bounds)) + 1e-15 * vec3_length(space.origin);
    cutter->reaches_below = false;
    cutter->item = NO_INDEX;
    cutter->directed.count = cutter->undirected.count = cutter->contours.count = cutter->corners.count = 0;
    surface_walk(
        &(SurfaceWalk){.scene = cutter->scene,
                       .node = node,
                       .map = affine_multiply(&to_space, appearance_motion(cutter->appearance, node)),
                       .items = cutter->items,
                       .wants = wants_patch,
                       .visit = cut_triangle,
                       .context = cutter});
    if (cutter->item == NO_INDEX || !cutter->reaches_below)
        return;
    contours_close(&cutter->directed, true, &cutter->contours);
    contours_close(&cutter->undirected, false, &cutter->contours);
    fill_contours(&cutter->contours, 4 * cutter->hair, &cutter->corners);
    if (cutter->corners.count)
        add_cap(cutter, plane, &space);
}

static void cut_node(Cutter *cutter, uint32_t node) {
    const Stage *stage = cutter->stage;
    Box bounds =
        box_transform(nodes_own_bounds(cutter->scene, node), appearance_motion(cutter->appearance, node));
    if (box_is_empty(bounds))
        return;
    uint32_t cutting = 0;
    for (uint32_t i = 0; i < stage->plane_count; i++) {
        if (straddles(stage->planes[i], bounds))
            cutting |= 1U << i;
        else if (plane_distance(stage->planes[i], box_center(bounds)) > 0)
            return;
    }
    if (!cutting || (cutter->filter.wants && !cutter->filter.wants(cutter->filter.context, bounds)))
        return;
    size_t first = cutter->caps.count;
    cutter->items = seal_solid_items(cutter->scene, node);
    for (uint32_t i = 0; i < stage->plane_count; i++)
        if (cutting & 1U << i)
            cut_by_plane(cutter, node, bounds, i);
    if (cutter->caps.count > first &&
        housing_holds_a_part(stage, cutter->scene, cutter->appearance, node, cutter->items))
        cutter->caps.count = first;
}

Caps caps_cut(const Stage *stage, uint32_t layer, const Appearance *appearance, IndexSet nodes,
              CapFilter filter, Arena *arena) {
    if (!stage->caps || nodes.count == 0)
        return (Caps){0};
    Cutter cutter = {.stage = stage,
                     .scene = stage->layers[layer].scene,
                     .appearance = appearance,
                     .layer = layer,
                     .nodes = nodes,
                     .filter = filter,
                     .arena = arena};
    RangeList found = {0};
    find_cut_nodes(&cutter, &cutter.scene->sectors[0], &found);
    /* The sector tree does not know where moved nodes are. */
    IndexSet near = index_set_union(range_list_finish(&found, arena), appearance->moved, arena);
    IndexSet cut = index_set_subtract(near, index_set_subtract(near, nodes, arena), arena);
    for (size_t i = 0; i < cut.count; i++)
        for (uint32_t node = cut.ranges[i].first; node <= cut.ranges[i].last; node++)
            cut_node(&cutter, node);

    Caps caps = {arena_copy(arena, cutter.caps.items, cutter.caps.count * sizeof(Cap)), cutter.caps.count};
    ARRAY_FREE(cutter.caps);
    ARRAY_FREE(cutter.directed);
    ARRAY_FREE(cutter.undirected);
    ARRAY_FREE(cutter.contours);
    ARRAY_FREE(cutter.corners);
    return caps;
}
