#include "render/geometry/walk.h"

static const double MAX_ERROR = 0.5;   /* of simplified geometry, in samples */
static const float SMALL_CLUSTER = 48; /* samples across; the items of a larger one are sorted one by one */

/* At one depth a sector is opened before anything is drawn, so that its contents find their place in line. */
typedef enum StopKind {
    STOP_SECTOR,
    STOP_CLUSTER,
    STOP_ITEM
} StopKind;

/* Something that waits its turn. */
typedef struct Stop {
    uint64_t order; /* its depth, which is never less than its parent's; then its kind and layer */
    uint32_t index;
    Footprint footprint;
} Stop;

typedef struct WalkLayer {
    const Scene *scene;
    const Cast *cast;
    Affine to_view; /* for the nodes that have not moved */
    double stretch;
} WalkLayer;

struct Walk {
    const Sight *sight;
    WalkLayer layers[VIEW_MAX_LAYERS];
    ARRAY(Stop) heap;
    Draw ready[CLUSTER_MAX_ITEMS];
    size_t ready_count, ready_taken;
};

static inline bool comes_before(const Stop *a, const Stop *b) {
    return a->order != b->order ? a->order < b->order : a->index < b->index;
}

static void heap_push(Walk *walk, StopKind kind, uint32_t layer, uint32_t index, Footprint footprint,
                      uint64_t after) {
    uint64_t depth = MAX((uint32_t)(depth_rank(footprint.nearest) + 1), after >> 32);
    Stop stop = {depth << 32 | (uint64_t)kind << 8 | layer, index, footprint};
    ARRAY_RESERVE(walk->heap, walk->heap.count + 1);
    Stop *stops = walk->heap.items;
    size_t at = walk->heap.count++;
    for (; at > 0 && comes_before(&stop, &stops[(at - 1) / 2]); at = (at - 1) / 2)
        stops[at] = stops[(at - 1) / 2];
    stops[at] = stop;
}

static Stop heap_pop(Walk *walk) {
    Stop *stops = walk->heap.items;
    Stop first = stops[0];
    size_t count = --walk->heap.count;
    size_t at = 0;
    for (size_t child = 1; child < count; at = child, child = 2 * at + 1) {
        child += child + 1 < count && comes_before(&stops[child + 1], &stops[child]);
        if (!comes_before(&stops[child], &stops[count]))
            break;
        stops[at] = stops[child];
    }
    stops[at] = stops[count];
    return first;
}

/* At least the most that the map stretches any length. */
static double stretch_of(const Affine *map) {
    double most = 0;
    for (int i = 0; i < 3; i++)
        most = fmax(most, box_reach(map, map->axis[i]));
    return sqrt(most);
}

static bool holds_cast(const Walk *walk, const WalkLayer *layer, Span nodes, uint32_t flags) {
    IndexSet held = scene_index_set(layer->scene, nodes);
    return walk->sight->pass->reference || index_set_meets(held, layer->cast->plain) ||
           (flags & ITEM_GLASS && index_set_meets(held, layer->cast->glass));
}

static void offer_sector(Walk *walk, uint32_t layer_index, uint32_t index, uint64_t after) {
    const WalkLayer *layer = &walk->layers[layer_index];
    const SceneSector *sector = &layer->scene->sectors[index];
    if (box_is_empty(sector->bounds) || !holds_cast(walk, layer, sector->nodes, sector->flags))
        return;
    Affine box = box_in_view(sector->bounds, &layer->to_view);
    Footprint footprint;
    if (sight_frames(walk->sight, &box, sector->flags, &footprint))
        heap_push(walk, STOP_SECTOR, layer_index, index, footprint, after);
}

static void open_sector(Walk *walk, uint32_t layer_index, const Stop *stop) {
    const WalkLayer *layer = &walk->layers[layer_index];
    const SceneSector *sector = &layer->scene->sectors[stop->index];
    for (uint32_t i = 0; i < sector->children.count; i++)
        offer_sector(walk, layer_index, sector->children.first + i, stop->order);
    Vec3 origin = affine_point(&layer->to_view, box_center(sector->bounds));
    for (uint32_t i = sector->clusters.first; i < sector->clusters.first + sector->clusters.count; i++) {
        const SceneCluster *cluster = &layer->scene->clusters[i];
        Affine box = extent_in_view(&cluster->extent, &layer->to_view, origin);
        Footprint footprint;
        if (holds_cast(walk, layer, cluster->nodes, cluster->flags) &&
            sight_frames(walk->sight, &box, cluster->flags, &footprint))
            heap_push(walk, STOP_CLUSTER, layer_index, i, footprint, stop->order);
    }
}

static bool frames_item(const Walk *walk, const WalkLayer *layer, uint32_t index, const Affine *to_view,
                        Footprint *footprint) {
    const Scene *scene = layer->scene;
    if (!walk->sight->pass->reference && !cast_has_item(layer->cast, &scene->items[index]))
        return false;
    Vec3 origin = affine_point(to_view, box_center(scene->sectors[scene->item_sectors[index]].bounds));
    Affine box = extent_in_view(&scene->item_extents[index], to_view, origin);
    return sight_frames(walk->sight, &box, scene->items[index].flags, footprint);
}

/* The coarsest level that errs by under MAX_ERROR, if `scale` takes the mesh's units to samples. */
static uint8_t level_for(const ScenePiece *piece, double scale) {
    uint8_t level = 0;
    while (level + 1U < piece->level_count && piece->levels[level + 1].error * scale < MAX_ERROR)
        level++;
    return level;
}

static void make_ready(Walk *walk, uint32_t layer_index, uint32_t index, const Footprint *footprint) {
    const Pass *pass = walk->sight->pass;
    const WalkLayer *layer = &walk->layers[layer_index];
    const SceneItem *item = &layer->scene->items[index];
    const ScenePiece *piece = &layer->scene->pieces[item->piece];
    const Appearance *appearance = layer->cast->appearance;
    Draw draw = {.motion = appearance_motion(appearance, item->node),
                 .item = index,
                 .footprint = *footprint,
                 .layer = (uint8_t)layer_index,
                 .in_cast = !pass->reference || cast_has_item(layer->cast, item)};
    double stretch = draw.motion == appearance->motions ? layer->stretch : stretch_of(draw.motion);
    if (!pass->full_detail)
        draw.level =
            level_for(piece, stretch * item->scale /
                                 lens_sample_size(pass->lens, fmax(footprint->nearest, pass->lens->near)));
    Span patches = piece->levels[draw.level].patches;
    __builtin_prefetch(&layer->scene->patches[patches.first]);
    draw.primitives = patches.count * PATCH_MAX_PRIMITIVES / 2;
    walk->ready[walk->ready_count++] = draw;
}

static void prefetch_piece(const Scene *scene, uint32_t item) {
    const ScenePiece *piece = &scene->pieces[scene->items[item].piece];
    __builtin_prefetch(piece);
    __builtin_prefetch(&piece->levels[PIECE_MAX_LEVELS / 2]);
}

/* In two loops, so that the pieces of unshared meshes, which lie all over the file, are waited for at once.
 */
static void open_cluster(Walk *walk, uint32_t layer_index, const Stop *stop) {
    const WalkLayer *layer = &walk->layers[layer_index];
    Span items = layer->scene->clusters[stop->index].items;
    IndexSet moved = layer->cast->appearance->moved;
    Stop shown[CLUSTER_MAX_ITEMS];
    size_t count = 0;
    for (uint32_t i = items.first; i < items.first + items.count; i++) {
        shown[count].index = i;
        if ((moved.count && index_set_contains(moved, layer->scene->items[i].node)) ||
            !frames_item(walk, layer, i, &layer->to_view, &shown[count].footprint) ||
            sight_hides(walk->sight, &shown[count].footprint))
            continue;
        prefetch_piece(layer->scene, i);
        count++;
    }
    for (const Stop *item = shown; item < shown + count; item++)
        if (stop->footprint.size > SMALL_CLUSTER)
            heap_push(walk, STOP_ITEM, layer_index, item->index, item->footprint, stop->order);
        else
            make_ready(walk, layer_index, item->index, &item->footprint);
}

/* Nodes that have moved have left their sectors, so their items stand in line on their own. */
static void offer_moved(Walk *walk, uint32_t layer_index, IndexRange nodes) {
    const WalkLayer *layer = &walk->layers[layer_index];
    Span items = scene_items_of(layer->scene, nodes);
    const Affine *motion = NULL;
    Affine to_view;
    for (uint32_t i = 0; i < items.count; i++) {
        uint32_t index = layer->scene->node_items[items.first + i];
        const Affine *own = appearance_motion(layer->cast->appearance, layer->scene->items[index].node);
        if (own != motion)
            to_view = lens_placement(walk->sight->pass->lens, motion = own);
        Footprint footprint;
        if (frames_item(walk, layer, index, &to_view, &footprint))
            heap_push(walk, STOP_ITEM, layer_index, index, footprint, 0);
    }
}

Walk *walk_create(const Sight *sight) {
    const Pass *pass = sight->pass;
    Walk *walk = memory_zeroed(1, sizeof *walk);
    walk->sight = sight;
    for (uint32_t i = 0; i < pass->stage->layer_count; i++) {
        const Appearance *appearance = pass->casts[i].appearance;
        walk->layers[i] =
            (WalkLayer){pass->stage->layers[i].scene, &pass->casts[i],
                        lens_placement(pass->lens, appearance->motions), stretch_of(appearance->motions)};
        offer_sector(walk, i, 0, 0);
        for (size_t range = 0; range < appearance->moved.count; range++)
            offer_moved(walk, i, appearance->moved.ranges[range]);
    }
    return walk;
}

void walk_destroy(Walk *walk) {
    ARRAY_FREE(walk->heap);
    free(walk);
}

bool walk_next(Walk *walk, Draw *draw) {
    while (walk->ready_taken == walk->ready_count) {
        walk->ready_taken = walk->ready_count = 0;
        if (walk->heap.count == 0)
            return false;
        Stop stop = heap_pop(walk);
        StopKind kind = (StopKind)(stop.order >> 8 & 0xff);
        uint32_t layer = stop.order & 0xff;
        if (sight_hides(walk->sight, &stop.footprint))
            continue;
        if (kind == STOP_SECTOR)
            open_sector(walk, layer, &stop);
        else if (kind == STOP_CLUSTER)
            open_cluster(walk, layer, &stop);
        else
            make_ready(walk, layer, stop.index, &stop.footprint);
    }
    *draw = walk->ready[walk->ready_taken++];
    return true;
}
