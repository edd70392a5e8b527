#include "render/frame/front.h"

#include "render/frame/halves.h"
#include "render/frame/paint.h"
#include "render/geometry/casts.h"
#include "render/geometry/walk.h"
#include "render/rows.h"

enum {
    SPECK_SIDE = 2,      /* samples: a footprint no wider than this may have slipped between their centres */
    MOST_SURVEYED = 4096 /* items: more are taken to be anywhere, and to show without help */
};

static const double SPECK_BLEED = 0.5;
static const Color SPECK_LIGHT = {170, 170, 170, 0};

typedef struct FrontPass {
    const Stack *stack;
    Pass pass;
    Surfaces *front;
    Region *changed;
    Tally *tally; /* may be NULL */
    Arena *arena;
} FrontPass;

typedef struct Survey {
    ARRAY(Draw) items;
    bool complete;
} Survey;

static size_t count_items(const Pass *pass) {
    size_t count = 0;
    for (size_t layer = 0; layer < pass->stage->layer_count; layer++) {
        IndexSet nodes = pass->casts[layer].plain;
        for (size_t i = 0; i < nodes.count && count <= MOST_SURVEYED; i++)
            count += scene_items_of(pass->stage->layers[layer].scene, nodes.ranges[i]).count;
    }
    return count;
}

/* Goes through the cast without drawing it. The frame is widened, so that its border makes nothing look thin.
 */
static Survey survey_cast(Pass pass) {
    size_t count = count_items(&pass);
    Survey survey = {.complete = count <= MOST_SURVEYED};
    if (!survey.complete || count == 0)
        return survey;
    Lens wider = lens_window(pass.lens, rect_grow(lens_frame(pass.lens), CELL));
    pass.lens = &wider;
    pass.scissor = lens_frame(&wider);
    pass.bleed = SPECK_BLEED;
    pass.reference = false;
    Sight sight = sight_make(&pass);
    Walk *walk = walk_create(&sight);
    for (Draw item; walk_next(walk, &item);) {
        item.footprint.rect.x -= CELL;
        item.footprint.rect.y -= CELL;
        ARRAY_PUSH(survey.items, item);
    }
    walk_destroy(walk);
    return survey;
}

/* Adds where the surveyed items may lie in the base frame. */
static void mark_surveyed(const FrontPass *pass, const Survey *survey, Region *region) {
    if (!survey->complete)
        region_join(region, &pass->stack->base->covered);
    for (const Draw *item = survey->items.items; item < survey->items.items + survey->items.count; item++) {
        region_add(region, item->footprint.rect);
        if (pass->tally)
            tally_add_item(pass->tally, pass->pass.stage, item->layer, item->item);
    }
}

/* Highlighted parts that are not in front only change the paint of the base frame. */
static void mark_repainted(const FrontPass *pass) {
    Pass in_place = pass->pass;
    for (size_t i = 0; i < in_place.stage->layer_count; i++) {
        Cast *cast = &in_place.casts[i];
        cast->plain = cast->glass =
            index_set_subtract(in_place.stage->layers[i].highlight, cast->plain, pass->arena);
    }
    Survey survey = survey_cast(in_place);
    mark_surveyed(pass, &survey, pass->changed);
    if (!survey.complete)
        tally_join(pass->tally, &pass->stack->base->tally);
    ARRAY_FREE(survey.items);
}

static bool is_in_front(LookFinder *finder, uint32_t id) {
    return id && look_find(finder, id, NULL)->flags & LOOK_IN_FRONT;
}

/* Marks as settled the samples whose opaque surface is in front, unless glass there might be a nearer such
 * part. */
static void settle_spans(void *context, Rects spans) {
    const FrontPass *pass = context;
    const uint32_t *ids = pass->stack->base->opaque.ids;
    const uint32_t *glass = pass->stack->base->glass.first;
    Surfaces *front = pass->front;
    LookFinder finder = {.stage = pass->pass.stage, .shown = pass->stack->shown};
    const void *planes[] = {ids, glass, front->depths};
    for (const Rect *span = spans.items; span < spans.items + spans.count; span++) {
        span_prefetch_below(&front->covered, *span, planes, COUNT_OF(planes));
        size_t row = sample_index(front->width, span->x, span->y);
        uint64_t starts =
            row_run_starts(ids + row, span->width) | (glass ? row_run_starts(glass + row, span->width) : 0);
        for (int x = 0, end = 0; x < span->width; x = end) {
            end = run_end(starts, x, span->width);
            if (!is_in_front(&finder, ids[row + (size_t)x]) || (glass && glass[row + (size_t)x]))
                continue;
            for (int i = x; i < end; i++)
                front->depths[row + (size_t)i] = DEPTH_SETTLED;
            region_add(&front->covered, (Rect){span->x + x, span->y, end - x, 1});
        }
    }
}

/* Whether the base frame was drawn with every part that is now in front, as an opaque or a glass one. */
static bool base_holds_cast(const FrontPass *pass) {
    Pass solids = pass->pass;
    casts_choose(&solids, ROLE_SOLID, false, pass->arena);
    size_t missing = 0;
    for (size_t i = 0; i < solids.stage->layer_count; i++)
        missing += index_set_subtract(pass->pass.casts[i].plain, solids.casts[i].plain, pass->arena).count;
    return missing == 0;
}

static void settle(FrontPass *pass, const Region *candidates) {
    if (pass->pass.reference || !base_holds_cast(pass))
        return;
    rects_in_parallel(region_spans(candidates, pass->arena), settle_spans, pass);
    region_join(pass->changed, &pass->front->covered);
}

/* Empties the samples that could have been settled, so that the result is the same whether they were or not.
 */
static void defer_spans(void *context, Rects spans) {
    const FrontPass *pass = context;
    const Surfaces *opaque = &pass->stack->base->opaque;
    Surfaces *front = pass->front;
    LookFinder finder = {.stage = pass->pass.stage, .shown = pass->stack->shown};
    for (const Rect *span = spans.items; span < spans.items + spans.count; span++) {
        size_t row = sample_index(front->width, span->x, span->y);
        uint64_t starts = row_run_starts(opaque->ids + row, span->width);
        for (int x = 0, end = 0; x < span->width; x = end) {
            end = run_end(starts, x, span->width);
            if (!is_in_front(&finder, opaque->ids[row + (size_t)x]))
                continue;
            for (size_t at = row + (size_t)x; at < row + (size_t)end; at++)
                if (front->ids[at] && !lies_in_front(front->depths[at], opaque->depths[at]))
                    surfaces_erase(front, at);
        }
    }
}

static bool shows_none(const FrontPass *pass, LookFinder *finder, Rect rect) {
    for (int y = rect.y; y < rect.y + rect.height; y++)
        for (size_t at = sample_index(pass->front->width, rect.x, y), end = at + (size_t)rect.width; at < end;
             at++)
            if (pass->front->ids[at] || is_in_front(finder, pass->stack->base->opaque.ids[at]))
                return false;
    return true;
}

static void put_speck(Surfaces *front, Rect rect, uint32_t id, float depth) {
    for (int y = rect.y; y < rect.y + rect.height; y++)
        for (size_t at = sample_index(front->width, rect.x, y), end = at + (size_t)rect.width; at < end;
             at++) {
            front->ids[at] = id;
            front->depths[at] = depth;
            front->lights[at] = SPECK_LIGHT;
            if (front->albedo)
                front->albedo[at] = (Color){255, 255, 255, 255};
        }
    region_add(&front->covered, rect);
}

/* A highlighted part too small or thin to cover any sample is given the samples of its bounds. */
static void add_specks(const FrontPass *pass, const Survey *survey) {
    const Stage *stage = pass->pass.stage;
    LookFinder finder = {.stage = stage, .shown = true};
    for (const Draw *item = survey->items.items; item < survey->items.items + survey->items.count; item++) {
        Rect whole = item->footprint.rect;
        Rect rect = rect_intersection(whole, lens_frame(pass->pass.lens));
        const StageLayer *layer = &stage->layers[item->layer];
        if (MIN(whole.width, whole.height) <= SPECK_SIDE && !rect_is_empty(rect) &&
            index_set_contains(layer->highlight, layer->scene->items[item->item].node) &&
            shows_none(pass, &finder, rect))
            put_speck(pass->front, rect, surface_id(stage, item->layer, item->item),
                      MAX(item->footprint.nearest, (float)pass->pass.lens->near));
    }
}

static bool draw_cast(Job *job, FrontPass *pass) {
    const Frame *frame = pass->stack->frame;
    surfaces_reset(pass->front, frame->lens.width, frame->lens.height,
                   stage_planes(frame->take->stage, PLANE_LIGHTS));
    Survey survey = survey_cast(pass->pass);
    Region candidates = region_make(pass->front->width, pass->front->height, pass->arena);
    mark_surveyed(pass, &survey, &candidates);
    settle(pass, &candidates);
    RasterJob raster_job = frame_raster_job(frame, job, &pass->pass, pass->tally);
    bool ok = halves_draw(job, &(HalvesDesc){&raster_job, pass->front, .busy = &candidates});
    if (ok) {
        rects_in_parallel(region_spans(&pass->front->covered, pass->arena), defer_spans, pass);
        if (pass->stack->shown)
            add_specks(pass, &survey);
        region_join(pass->changed, &pass->front->covered);
    }
    ARRAY_FREE(survey.items);
    return ok;
}

bool front_draw(Job *job, Stack *stack, Region *changed, Arena *arena) {
    const Frame *frame = stack->frame;
    FrontPass pass = {stack,   job_pass(job, frame->take->stage, &frame->lens), &job->renderer->front,
                      changed, stack->shown ? &job->highlighted : NULL,         arena};
    stack->front = casts_choose(&pass.pass, ROLE_FRONT, stack->shown, arena) ? pass.front : NULL;
    if (stack->shown)
        mark_repainted(&pass);
    return !stack->front || draw_cast(job, &pass);
}
