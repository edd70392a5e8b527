#include "render/frame/outline.h"

#include "render/frame/paint.h"

typedef struct Outliner {
    const Stack *stack;
    int width, height;
    uint32_t *groups; /* 0 where nothing is outlined */
    uint32_t *lines;  /* colours; where lines cross, the greater word wins, whatever the order of drawing */
    /* The latest surface that was looked up, and its look and group if it is outlined. */
    uint32_t id, group;
    const Look *look;
} Outliner;

static inline bool is_outlined(Outliner *outliner, uint32_t id) {
    if (id && id != outliner->id) {
        const Frame *frame = outliner->stack->frame;
        Part part = surface_part(frame->take->stage, id);
        outliner->id = id;
        outliner->look = surface_look(frame->take->stage, outliner->stack->shown, part);
        outliner->group = outline_radius(outliner->look, &frame->lens)
                              ? part_key((Part){part.layer, outliner->look->outline_group})
                              : 0;
    }
    return id && outliner->group;
}

/* Finds the foremost outlined surface that shows at a sample, and returns its group. */
static inline uint32_t group_at(Outliner *outliner, size_t at) {
    const Stack *stack = outliner->stack;
    const BaseFrame *base = stack->base;
    if (stack->front && is_outlined(outliner, stack->front->ids[at]))
        return outliner->group;
    for (uint32_t i = base->glass.first ? base->glass.first[at] : 0; i;
         i = base->glass.fragments.items[i].next)
        if (is_outlined(outliner, base->glass.fragments.items[i].id))
            return outliner->group;
    bool ghost = base->ghosts.ids && lies_in_front(base->ghosts.depths[at], base->opaque.depths[at]);
    return is_outlined(outliner, base->opaque.ids[at]) ||
                   (ghost && is_outlined(outliner, base->ghosts.ids[at]))
               ? outliner->group
               : 0;
}

/* Draws a disc of the current look's line on the samples round (x, y) that belong to `onto`. */
static void stamp(Outliner *outliner, int x, int y, int radius, uint32_t onto) {
    Color color = color_premultiplied(outliner->look->outline);
    uint32_t word = 0;
    memcpy(&word, &color, sizeof word);
    for (int row = MAX(y - radius, 0); row <= MIN(y + radius, outliner->height - 1); row++) {
        int half = (int)sqrtf((float)(radius * radius + radius / 2 - (row - y) * (row - y)));
        const uint32_t *restrict groups = outliner->groups + sample_index(outliner->width, 0, row);
        uint32_t *restrict lines = outliner->lines + sample_index(outliner->width, 0, row);
        for (int column = MAX(x - half, 0), last = MIN(x + half, outliner->width - 1); column <= last;
             column++)
            lines[column] = groups[column] == onto && word > lines[column] ? word : lines[column];
    }
}

static void outline_border(Outliner *outliner, int x, int y, const uint32_t neighbours[4]) {
    uint32_t group = group_at(outliner, sample_index(outliner->width, x, y));
    int radius = outline_radius(outliner->look, &outliner->stack->frame->lens);
    bool open = false;
    bool touched = false;
    for (int i = 0; i < 4; i++) {
        open = open || !neighbours[i];
        touched = touched || (neighbours[i] && neighbours[i] != group);
    }
    if (open)
        stamp(outliner, x, y, radius, 0);
    if (touched)
        stamp(outliner, x, y, radius - 1, group);
}

static void outline_row(Outliner *outliner, int first, int end, int y) {
    const uint32_t *row = outliner->groups + sample_index(outliner->width, 0, y);
    const uint32_t *above = y > 0 ? row - outliner->width : row;
    const uint32_t *below = y + 1 < outliner->height ? row + outliner->width : row;
    for (int x = first; x < end; x++) {
        uint32_t own = row[x];
        if (!own)
            continue;
        const uint32_t neighbours[] = {row[MAX(x - 1, 0)], row[MIN(x + 1, outliner->width - 1)], above[x],
                                       below[x]};
        if ((neighbours[0] ^ own) | (neighbours[1] ^ own) | (neighbours[2] ^ own) | (neighbours[3] ^ own))
            outline_border(outliner, x, y, neighbours);
    }
}

const Color *outlines_draw(const Job *job, const Stack *stack, const Region *sources, const Region *wanted,
                           Arena *arena) {
    const Lens *lens = &stack->frame->lens;
    Outliner outliner = {stack,
                         lens->width,
                         lens->height,
                         job_scratch(job, SCRATCH_OUTLINE_GROUPS, lens),
                         job_scratch(job, SCRATCH_OUTLINES, lens),
                         0,
                         0,
                         NULL};
    Region touched = region_grown(
        sources, stack->shown ? stack->frame->take->shown_outline : stack->frame->take->base_outline, arena);
    region_join(&touched, wanted);
    Rects cleared = region_rects(&touched, arena);
    rects_zero(cleared, outliner.groups, lens->width);
    rects_zero(cleared, outliner.lines, lens->width);

    Rects rects = region_rects(sources, arena);
    for (const Rect *rect = rects.items; rect < rects.items + rects.count; rect++)
        for (int y = rect->y; y < rect->y + rect->height; y++)
            for (size_t at = sample_index(lens->width, rect->x, y), end = at + (size_t)rect->width; at < end;
                 at++)
                outliner.groups[at] = group_at(&outliner, at);
    for (const Rect *rect = rects.items; rect < rects.items + rects.count; rect++)
        for (int y = rect->y; y < rect->y + rect->height; y++)
            outline_row(&outliner, rect->x, rect->x + rect->width, y);
    return (const Color *)outliner.lines;
}
