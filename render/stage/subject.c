#include "render/stage/subject.h"

#include "render/stage/node_sets.h"

enum {
    MAX_LISTED_ITEMS = 256, /* of nodes that stand still; more are found through the sector tree */
    MAX_STEPS = 160         /* of one search */
};

typedef struct SubjectItem {
    Box bounds; /* in the picture's space */
    uint32_t item;
} SubjectItem;

typedef enum LeadKind {
    LEAD_SECTOR,
    LEAD_CLUSTER,
    LEAD_ITEM,
    LEAD_PATCH,
    LEAD_FINAL /* a vertex, or a box that is not worth opening */
} LeadKind;

/* Something that may hold the farthest point. */
typedef struct Lead {
    double reach; /* of `point`, which nothing inside passes */
    Vec3 point;
    LeadKind kind;
    uint32_t index, owner; /* a cluster's owner is its sector, and a patch's its item */
} Lead;

typedef struct Search {
    const SubjectLayer *layer;
    Vec3 direction;
    double tolerance;
    double floor;     /* the subject is known to reach this far */
    ARRAY(Lead) heap; /* the farthest first */
} Search;

static void push_lead(Search *search, Lead lead) {
    lead.reach = vec3_dot(search->direction, lead.point);
    ARRAY_PUSH(search->heap, lead);
    Lead *heap = search->heap.items;
    size_t at = search->heap.count - 1;
    for (; at > 0 && heap[(at - 1) / 2].reach <= lead.reach; at = (at - 1) / 2)
        heap[at] = heap[(at - 1) / 2];
    heap[at] = lead;
}

static Lead pop_lead(Search *search) {
    Lead *heap = search->heap.items;
    size_t count = --search->heap.count, at = 0;
    Lead top = heap[0], last = heap[count];
    for (size_t child = 1; child < count; at = child, child = 2 * child + 1) {
        child += child + 1 < count && heap[child + 1].reach > heap[child].reach;
        if (heap[child].reach <= last.reach)
            break;
        heap[at] = heap[child];
    }
    heap[at] = last;
    return top;
}

/* The direction that measures, in the space that `map` starts from, what `direction` does in the other. */
static Vec3 pull_back(const Affine *map, Vec3 direction) {
    return vec3(vec3_dot(map->axis[0], direction), vec3_dot(map->axis[1], direction),
                vec3_dot(map->axis[2], direction));
}

/* `map` leads from the box's space to the picture's. */
static void push_box(Search *search, Box box, const Affine *map, Lead lead) {
    Vec3 direction = pull_back(map, search->direction);
    int corner = (direction.x > 0) | (direction.y > 0) << 1 | (direction.z > 0) << 2;
    lead.point = affine_point(map, box_corner(box, corner));
    if (vec3_dot(search->direction, lead.point) < search->floor)
        return;
    if (vec3_dot(vec3_abs(direction), box_size(box)) <= search->tolerance && lead.kind >= LEAD_ITEM)
        lead.kind = LEAD_FINAL;
    push_lead(search, lead);
}

static void push_branch(Search *search, Box bounds, Span nodes, Lead lead) {
    const SubjectLayer *layer = search->layer;
    bounds = box_intersection(bounds, layer->window);
    if (!box_is_empty(bounds) &&
        (layer->tree_has_all || index_set_meets(scene_index_set(layer->scene, nodes), layer->tree)))
        push_box(search, bounds, &layer->appearance->motions[0], lead);
}

static void push_sector(Search *search, uint32_t index) {
    const SceneSector *sector = &search->layer->scene->sectors[index];
    push_branch(search, sector->bounds, sector->nodes, (Lead){.kind = LEAD_SECTOR, .index = index});
}

static void open_sector(Search *search, uint32_t index) {
    const Scene *scene = search->layer->scene;
    const SceneSector *sector = &scene->sectors[index];
    for (uint32_t i = 0; i < sector->children.count; i++)
        push_sector(search, sector->children.first + i);
    for (uint32_t i = sector->clusters.first; i < sector->clusters.first + sector->clusters.count; i++)
        push_branch(search, extent_box(&scene->clusters[i].extent, box_center(sector->bounds)),
                    scene->clusters[i].nodes, (Lead){.kind = LEAD_CLUSTER, .index = i, .owner = index});
}

static void open_cluster(Search *search, uint32_t cluster, uint32_t sector) {
    const SubjectLayer *layer = search->layer;
    const Scene *scene = layer->scene;
    Span items = scene->clusters[cluster].items;
    for (uint32_t item = items.first; item < items.first + items.count; item++) {
        Box bounds = extent_box(&scene->item_extents[item], box_center(scene->sectors[sector].bounds));
        bounds = box_intersection(bounds, layer->window);
        if (!box_is_empty(bounds) &&
            (layer->tree_has_all || index_set_contains(layer->tree, scene->items[item].node)))
            push_box(search, bounds, &layer->appearance->motions[0],
                     (Lead){.kind = LEAD_ITEM, .index = item});
    }
}

static Affine item_map(const SubjectLayer *layer, const SceneItem *item) {
    Affine own = scene_item_transform(item);
    return affine_multiply(appearance_motion(layer->appearance, item->node), &own);
}

static void open_item(Search *search, Lead lead) {
    const SubjectLayer *layer = search->layer;
    const SceneItem *item = &layer->scene->items[lead.index];
    Box bounds = scene_item_bounds(layer->scene, lead.index), seen = box_intersection(bounds, layer->window);
    if (vec3_length(box_size(bounds)) > 1.5 * vec3_length(box_size(seen))) {
        /* The item holds a stray. */
        push_box(search, seen, appearance_motion(layer->appearance, item->node), (Lead){.kind = LEAD_FINAL});
        return;
    }
    Affine map = item_map(layer, item);
    Span patches = layer->scene->pieces[item->piece].levels[0].patches;
    for (uint32_t i = patches.first; i < patches.first + patches.count; i++)
        push_box(search, extent_box(&layer->scene->patches[i].extent, vec3(0, 0, 0)), &map,
                 (Lead){.kind = LEAD_PATCH, .index = i, .owner = lead.index});
}

static void open_patch(Search *search, uint32_t index, uint32_t owner) {
    const Scene *scene = search->layer->scene;
    const SceneItem *item = &scene->items[owner];
    const ScenePatch *patch = &scene->patches[index];
    PatchData data = scene_patch_data(scene, &scene->pieces[item->piece], patch);
    Affine map = item_map(search->layer, item);
    Vec3 direction = pull_back(&map, search->direction);
    size_t best = 0;
    double best_reach = -INFINITY;
    for (size_t i = 0; i < patch->vertex_count; i++) {
        double reach = vec3_dot(direction, vec3(data.x[i], data.y[i], data.z[i]));
        best = reach > best_reach ? i : best;
        best_reach = MAX(reach, best_reach);
    }
    Vec3 point = affine_point(&map, vec3(data.x[best], data.y[best], data.z[best]));
    search->floor = MAX(search->floor, vec3_dot(search->direction, point));
    push_lead(search, (Lead){.kind = LEAD_FINAL, .point = point});
}

static void push_listed_items(Search *search) {
    const Affine none = affine_identity();
    Vec3 direction = search->direction;
    int nearest = (direction.x < 0) | (direction.y < 0) << 1 | (direction.z < 0) << 2;
    const SubjectItem *items = search->layer->items;
    for (size_t i = 0; i < search->layer->item_count; i++)
        search->floor = MAX(search->floor, vec3_dot(direction, box_corner(items[i].bounds, nearest)));
    search->floor -= search->tolerance + fabs(search->floor) * 1e-12;
    for (size_t i = 0; i < search->layer->item_count; i++)
        if (vec3_dot(direction, box_corner(items[i].bounds, nearest ^ 7)) >= search->floor)
            push_box(search, items[i].bounds, &none, (Lead){.kind = LEAD_ITEM, .index = items[i].item});
}

/* Its reach is -INFINITY when the layer holds nothing. */
static Lead search_layer(const SubjectLayer *layer, Vec3 direction, double tolerance) {
    Search search = {.layer = layer, .direction = direction, .tolerance = tolerance, .floor = -INFINITY};
    push_listed_items(&search);
    if (layer->tree.count)
        push_sector(&search, 0);
    Lead farthest = {.reach = -INFINITY};
    for (int step = 0; search.heap.count; step++) {
        farthest = pop_lead(&search);
        if (farthest.kind == LEAD_FINAL || step == MAX_STEPS || farthest.reach <= search.floor + tolerance)
            break;
        if (farthest.kind == LEAD_SECTOR)
            open_sector(&search, farthest.index);
        else if (farthest.kind == LEAD_CLUSTER)
            open_cluster(&search, farthest.index, farthest.owner);
        else if (farthest.kind == LEAD_ITEM)
            open_item(&search, farthest);
        else
            open_patch(&search, farthest.index, farthest.owner);
    }
    ARRAY_FREE(search.heap);
    return farthest;
}

Vec3 subject_farthest(const Subject *subject, Vec3 direction, double tolerance) {
    Lead farthest = {.reach = -INFINITY};
    for (size_t i = 0; i < subject->layer_count; i++) {
        Lead lead = search_layer(&subject->layers[i], direction, tolerance);
        farthest = lead.reach > farthest.reach ? lead : farthest;
    }
    return farthest.point;
}

static size_t count_items(const Scene *scene, IndexSet nodes, size_t limit) {
    size_t count = 0;
    for (size_t i = 0; i < nodes.count && count <= limit; i++)
        count += scene_items_of(scene, nodes.ranges[i]).count;
    return count;
}

static void list_items(SubjectLayer *layer, IndexSet nodes, Arena *arena) {
    const Scene *scene = layer->scene;
    SubjectItem *items = ARENA_NEW(arena, SubjectItem, count_items(scene, nodes, SIZE_MAX));
    for (size_t i = 0; i < nodes.count; i++) {
        Span span = scene_items_of(scene, nodes.ranges[i]);
        for (uint32_t j = 0; j < span.count; j++) {
            uint32_t item = scene->node_items[span.first + j];
            Box bounds = box_intersection(scene_item_bounds(scene, item), layer->window);
            const Affine *motion = appearance_motion(layer->appearance, scene->items[item].node);
            if (!box_is_empty(bounds))
                items[layer->item_count++] = (SubjectItem){box_transform(bounds, motion), item};
        }
    }
    layer->items = items;
}

static Box layer_bounds(const SubjectLayer *layer) {
    if (layer->tree_has_all)
        return box_transform(layer->window, &layer->appearance->motions[0]);
    Box bounds = box_empty();
    for (int side = 0; side < 6; side++) {
        Vec3 direction = {0};
        direction.at[side / 2] = side % 2 ? 1 : -1;
        Lead lead = search_layer(layer, direction, 0);
        if (lead.reach == -INFINITY)
            return box_empty();
        (side % 2 ? &bounds.max : &bounds.min)->at[side / 2] = lead.point.at[side / 2];
    }
    return bounds;
}

static void add_layer(Subject *subject, const StageLayer *source, IndexSet nodes, Box window, Arena *arena) {
    SubjectLayer *layer = &subject->layers[subject->layer_count++];
    const Scene *scene = source->scene;
    *layer = (SubjectLayer){.scene = scene, .appearance = &source->base, .nodes = nodes, .window = window};
    layer->tree = index_set_subtract(nodes, source->base.moved, arena);
    layer->tree_has_all = index_set_size(layer->tree) == scene->node_count;
    if (!layer->tree_has_all && count_items(scene, layer->tree, MAX_LISTED_ITEMS) <= MAX_LISTED_ITEMS)
        layer->tree = (IndexSet){0};
    list_items(layer, index_set_subtract(nodes, layer->tree, arena), arena);
    subject->bounds = box_union(subject->bounds, layer_bounds(layer));
}

Subject subject_of_nodes(const Stage *stage, const IndexSet *nodes, Arena *arena) {
    Subject subject = {.bounds = box_empty()};
    for (size_t i = 0; i < stage->layer_count; i++)
        add_layer(&subject, &stage->layers[i], nodes[i], stage->layers[i].scene->nodes[0].bounds, arena);
    return subject;
}

Subject subject_of_everything(const Stage *stage, Arena *arena) {
    IndexSet nodes[VIEW_MAX_LAYERS];
    for (size_t i = 0; i < stage->layer_count; i++)
        nodes[i] = nodes_all(stage->layers[i].scene, arena);
    return subject_of_nodes(stage, nodes, arena);
}

Subject subject_of_focus(const Stage *stage, Arena *arena) {
    Subject subject = {.bounds = box_empty()};
    for (size_t i = 0; i < stage->layer_count; i++) {
        const Scene *scene = stage->layers[i].scene;
        add_layer(&subject, &stage->layers[i], nodes_all(scene, arena), scene->focus, arena);
    }
    return subject;
}
