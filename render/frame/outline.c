#include "render/frame/outline.h"

#include "render/frame/paint.h"
#include "render/rows.h"

typedef struct Outliner {
    const Stack *stack;
    int width, height;
    uint32_t *groups; /* 0 where nothing is outlined */
    uint32_t *lines;  /* colours; where lines cross, the greater word wins, whatever the order of drawing */
    LookFinder finder;
    const Look *look; /* of the latest group that was found */
} Outliner;

static inline uint32_t group_of(Outliner *outliner, uint32_t id) {
    if (!id)
        return 0;
    uint32_t layer = 0;
    const Look *look = outliner->look = look_find(&outliner->finder, id, &layer);
    return look_has_outline(look) ? part_key((Part){layer, look->outline_group}) : 0;
}

/* The group of the foremost outlined surface that shows at a sample. */
static inline uint32_t group_at(Outliner *outliner, size_t at) {
    const Stack *stack = outliner->stack;
    const BaseFrame *base = stack->base;
    uint32_t group = stack->front ? group_of(outliner, stack->front->ids[at]) : 0;
    for (uint32_t i = base->glass.first ? base->glass.first[at] : 0; i && !group;
         i = base->glass.fragments.items[i].next)
        group = group_of(outliner, base->glass.fragments.items[i].id);
    group = group ? group : group_of(outliner, base->opaque.ids[at]);
    bool ghost =
        !group && base->ghosts.ids && lies_in_front(base->ghosts.depths[at], base->opaque.depths[at]);
    return ghost ? group_of(outliner, base->ghosts.ids[at]) : group;
}

/* `plane` may be NULL. */
static inline uint64_t run_starts_in(const uint32_t *plane, size_t at, int count) {
    return plane ? row_run_starts(plane + at, count) : 0;
}

static void find_groups(void *context, Rects spans) {
    Outliner outliner = *(const Outliner *)context;
    const BaseFrame *base = outliner.stack->base;
    const uint32_t *front = outliner.stack->front ? outliner.stack->front->ids : NULL;
    const void *planes[] = {base->opaque.ids, front, base->glass.first, outliner.groups};
    for (const Rect *span = spans.items; span < spans.items + spans.count; span++) {
        span_prefetch_below(&base->covered, *span, planes, COUNT_OF(planes));
        size_t at = sample_index(outliner.width, span->x, span->y);
        uint64_t starts = run_starts_in(base->opaque.ids, at, span->width) |
                          run_starts_in(front, at, span->width) |
                          run_starts_in(base->glass.first, at, span->width);
        starts |=
            base->ghosts.ids ? UINT64_MAX : 0; /* whether a ghost shows depends on each sample's depths */
        for (int x = 0, end = 0; x < span->width; x = end) {
            end = run_end(starts, x, span->width);
            uint32_t group = group_at(&outliner, at + (size_t)x);
            for (int i = x; i < end; i++)
                outliner.groups[at + (size_t)i] = group;
        }
    }
}

/* Draws a disc of the latest look's line on the samples round (x, y) that belong to `onto`. */
static void stamp(Outliner *outliner, int x, int y, int radius, uint32_t onto) {
    uint32_t word = color_word(color_premultiplied(outliner->look->outline));
    for (int row = MAX(y - radius, 0); row <= MIN(y + radius, outliner->height - 1); row++) {
        int half = (int)sqrtf((float)(radius * radius - (row - y) * (row - y)) + (float)radius / 2);
        const uint32_t *restrict groups = outliner->groups + sample_index(outliner->width, 0, row);
        uint32_t *restrict lines = outliner->lines + sample_index(outliner->width, 0, row);
        for (int column = MAX(x - half, 0), last = MIN(x + half, outliner->width - 1); column <= last;
             column++)
            lines[column] = groups[column] == onto && word > lines[column] ? word : lines[column];
    }
}

static void outline_sample(Outliner *outliner, int x, int y) {
    size_t at = sample_index(outliner->width, x, y);
    const uint32_t *own = outliner->groups + at;
    const uint32_t neighbours[] = {own[x > 0 ? -1 : 0], own[x + 1 < outliner->width],
                                   own[y > 0 ? -outliner->width : 0],
                                   own[y + 1 < outliner->height ? outliner->width : 0]};
    bool open = false;
    bool touched = false;
    for (int i = 0; i < 4; i++) {
        open = open || !neighbours[i];
        touched = touched || (neighbours[i] && neighbours[i] != *own);
    }
    if (!*own || (!open && !touched))
        return;
    group_at(outliner, at);
    int radius = outline_radius(outliner->look, &outliner->stack->frame->lens);
    if (open)
        stamp(outliner, x, y, radius, 0);
    if (touched)
        stamp(outliner, x, y, radius - 1, *own);
}

static void outline_row(Outliner *outliner, int first, int count, int y) {
    const uint32_t *row = outliner->groups + sample_index(outliner->width, first, y);
    uint64_t starts = row_run_starts(row, count);
    uint64_t borders = starts | starts >> 1 | 1ULL << (count - 1) |
                       row_differences(row, y > 0 ? row - outliner->width : row, count) |
                       row_differences(row, y + 1 < outliner->height ? row + outliner->width : row, count);
    for (; borders; borders &= borders - 1)
        if (row[__builtin_ctzll(borders)])
            outline_sample(outliner, first + __builtin_ctzll(borders), y);
}

const Color *outlines_draw(const Job *job, const Stack *stack, const Region *sources, const Region *wanted,
                           Arena *arena) {
    const Take *take = stack->frame->take;
    const Lens *lens = &stack->frame->lens;
    Outliner outliner = {stack,
                         lens->width,
                         lens->height,
                         job_scratch(job, SCRATCH_GROUPS, lens),
                         job_scratch(job, SCRATCH_OUTLINES, lens),
                         .finder = {.stage = take->stage, .shown = stack->shown}};
    Region touched = region_grown(sources, stack->shown ? take->shown_outline : take->base_outline, arena);
    region_join(&touched, wanted);
    rects_zero(region_strips(&touched, arena), outliner.lines, lens->width);
    region_remove(&touched, sources);
    rects_zero(region_strips(&touched, arena), outliner.groups, lens->width);

    Rects spans = region_spans(sources, arena);
    rects_in_parallel(spans, find_groups, &outliner);
    for (const Rect *span = spans.items; span < spans.items + spans.count; span++)
        outline_row(&outliner, span->x, span->width, span->y);
    return (const Color *)outliner.lines;
}
