#include "render/frame/front.h"

#include "render/geometry/casts.h"
#include "render/geometry/walk.h"

enum {
    SPECK_SIDE = 2,    /* samples: a footprint no wider than this may have slipped between their centres */
    MOST_SPECKS = 4096 /* items: a larger highlight shows without help */
};

static const double SPECK_BLEED = 0.5;

/* An item of the highlight, and where it may show. */
typedef void Visit(void *context, const Draw *draw, const Footprint *footprint);

/* Goes through the cast without drawing it. The frame is widened, so that its border makes nothing look thin.
 */
static void survey(Pass pass, Visit *visit, void *context) {
    Lens wider = lens_window(pass.lens, rect_grow(lens_frame(pass.lens), CELL));
    pass.lens = &wider;
    pass.scissor = lens_frame(&wider);
    pass.bleed = SPECK_BLEED;
    pass.reference = false;
    Sight sight = sight_make(&pass);
    Walk *walk = walk_create(&sight);
    Draw draw;
    Footprint footprint;
    while (walk_next(walk, &draw, &footprint)) {
        footprint.rect.x -= CELL;
        footprint.rect.y -= CELL;
        visit(context, &draw, &footprint);
    }
    walk_destroy(walk);
}

typedef struct Marking {
    const Stage *stage;
    Surfaces *front;
    Region *changed;
    Tally *tally;
} Marking;

static void mark_footprint(void *context, const Draw *draw, const Footprint *footprint) {
    const Marking *marking = context;
    region_add(marking->changed, footprint->rect);
    tally_add_item(marking->tally, marking->stage, draw->layer, draw->item);
}

static bool is_bare(const Surfaces *surfaces, Rect rect) {
    for (int y = rect.y; y < rect.y + rect.height; y++)
        for (int x = rect.x; x < rect.x + rect.width; x++)
            if (surfaces->ids[sample_index(surfaces->width, x, y)])
                return false;
    return true;
}

/* A highlighted part too small or thin to cover any sample is given the samples of its bounds. */
static void mark_speck(void *context, const Draw *draw, const Footprint *footprint) {
    const Marking *marking = context;
    Surfaces *front = marking->front;
    Rect rect = rect_intersection(footprint->rect, (Rect){0, 0, front->width, front->height});
    if (MIN(footprint->rect.width, footprint->rect.height) > SPECK_SIDE || rect_is_empty(rect) ||
        !is_bare(front, rect))
        return;
    for (int y = rect.y; y < rect.y + rect.height; y++)
        for (size_t at = sample_index(front->width, rect.x, y), end = at + (size_t)rect.width; at < end;
             at++) {
            front->ids[at] = surface_id(marking->stage, draw->layer, draw->item);
            front->depths[at] = MAX(footprint->nearest, 1e-30F);
            front->normals[at] = (Color){128, 128, 0, 0};
            if (front->albedo)
                front->albedo[at] = (Color){255, 255, 255, 255};
        }
    region_add(&front->covered, rect);
    tally_add_item(marking->tally, marking->stage, draw->layer, draw->item);
}

static size_t count_items(const Scene *scene, IndexSet nodes) {
    size_t count = 0;
    for (size_t i = 0; i < nodes.count && count <= MOST_SPECKS; i++)
        count += scene_items_of(scene, nodes.ranges[i]).count;
    return count;
}

/* Does for the highlighted parts what drawing does not. `pass` has the cast of those in front. */
static void mark_highlight(const Pass *pass, Marking *marking, Arena *arena) {
    Pass in_front = *pass;
    Pass in_place = *pass;
    size_t items = 0;
    for (size_t i = 0; i < pass->stage->layer_count; i++) {
        const StageLayer *layer = &pass->stage->layers[i];
        IndexSet behind = index_set_subtract(layer->highlight, pass->casts[i].plain, arena);
        in_front.casts[i].plain = in_front.casts[i].glass =
            index_set_subtract(layer->highlight, behind, arena);
        items += count_items(layer->scene, in_front.casts[i].plain);
        in_place.casts[i].plain = in_place.casts[i].glass = behind;
    }
    survey(in_place, mark_footprint, marking);
    if (items > 0 && items <= MOST_SPECKS)
        survey(in_front, mark_speck, marking);
}

bool front_draw(Job *job, Stack *stack, Region *changed, Arena *arena) {
    const Frame *frame = stack->frame;
    const Stage *stage = frame->take->stage;
    Surfaces *front = &job->renderer->front;
    Pass pass = job_pass(job, stage, &frame->lens);
    stack->front = casts_choose(&pass, ROLE_FRONT, stack->shown, arena) ? front : NULL;
    if (stack->front) {
        surfaces_reset(front, frame->lens.width, frame->lens.height, base_planes(stage));
        if (!raster_draw(&job->renderer->raster,
                         &(RasterJob){&pass, job->watch, stack->shown ? &job->highlighted : NULL, job->error},
                         front))
            return false;
    }
    if (stack->shown)
        mark_highlight(&pass, &(Marking){stage, front, changed, &job->highlighted}, arena);
    if (stack->front)
        region_join(changed, &front->covered);
    return true;
}
