#include "render/frame/merge.h"

#include "render/frame/paint.h"

enum {
    FOLD_CONTRAST = 14 /* in levels of encoded light */
};

static const Color WHITE = {255, 255, 255, 255};
static const float GHOST_ALBEDO = 0.36F;
static const float GHOST_OPACITY = 0.2F;
static const float COVERED_FRONT_OPACITY = 0.55F;
static const float GLASS_OVER_FRONT =
    0.4F; /* the share of its opacity that glass keeps over a part in front */
static const Color EDGE_SHADE = {0, 0, 0, 70};

/* The opaque colour that a see-through surface last came to. Its neighbour mostly has the same. */
typedef struct Recalled {
    uint32_t id;
    Color light, albedo, color;
} Recalled;

typedef struct Merger {
    const Stack *stack;
    const Color *outlines;
    Color *colors;
    Color background;
    int edge_stride; /* 0 without edges */
    Recalled ghost, glass[GLASS_MAX_LAYERS + 1];
    Painter painter;
} Merger;

/* `color` is opaque. */
static inline Color faded(Color color, float opacity) {
    return color_scaled(color, (unsigned)(opacity * 255 + 0.5F));
}

/* Returns false if the colour has to be set anew. */
static inline bool recall(Recalled *recalled, uint32_t id, Color light, Color albedo) {
    bool same = recalled->id == id && color_word(recalled->light) == color_word(light) &&
                color_word(recalled->albedo) == color_word(albedo);
    *recalled = (Recalled){id, light, albedo, recalled->color};
    return same;
}

static inline bool folds_between(const Stage *stage, const Surfaces *surfaces, size_t at, size_t next) {
    uint32_t id = surfaces->ids[at];
    uint32_t other = surfaces->ids[next];
    return abs(surfaces->lights[at].g - surfaces->lights[next].g) > FOLD_CONTRAST ||
           (id != other && part_key(surface_part(stage, id)) != part_key(surface_part(stage, other)));
}

/* The edge pass sees only the base frame's opaque surfaces, so ghosts and parts in front get their lines
 * here. */
static inline bool lies_on_edge(const Merger *merger, const Surfaces *surfaces, int x, int y) {
    const Stage *stage = merger->stack->frame->take->stage;
    int stride = merger->edge_stride;
    int width = surfaces->width;
    size_t at = sample_index(width, x, y);
    return stride &&
           (folds_between(stage, surfaces, at, sample_index(width, MIN(x + stride, width - 1), y)) ||
            folds_between(stage, surfaces, at,
                          sample_index(width, x, MIN(y + stride, surfaces->height - 1))) ||
            !surfaces->ids[sample_index(width, MAX(x - stride, 0), y)] ||
            !surfaces->ids[sample_index(width, x, MAX(y - stride, 0))]);
}

static Color ghost_color(Merger *merger, int x, int y) {
    const Surfaces *ghosts = &merger->stack->base->ghosts;
    size_t at = sample_index(ghosts->width, x, y);
    const Look *look = painter_find(&merger->painter, ghosts->ids[at])->look;
    if (!recall(&merger->ghost, ghosts->ids[at], ghosts->lights[at], WHITE)) {
        Paint grey = {.own = {GHOST_ALBEDO, GHOST_ALBEDO, GHOST_ALBEDO}};
        if (look->tint > 0)
            paint_add_tint(&grey, look->color, look->tint);
        merger->ghost.color = paint_lit(&grey, ghosts->lights[at], WHITE);
    }
    float opacity = look->flags & LOOK_OWN_OPACITY ? look->opacity : GHOST_OPACITY;
    return faded(merger->ghost.color, lies_on_edge(merger, ghosts, x, y) ? opacity * (2 - opacity) : opacity);
}

static inline Color glass_color(Recalled *recalled, const Paint *paint, const GlassFragment *fragment,
                                float share) {
    if (!recall(recalled, fragment->id, fragment->light, fragment->albedo))
        recalled->color = paint_lit(paint, fragment->light, fragment->albedo);
    return faded(recalled->color, paint->opacity * fragment->albedo.a / 255 * share);
}

/* Lays the glass and the ghost that lie in front of `depth` over a colour. Over a part in front, ghosts give
 * way and glass pales. A part counts once, however many of its walls follow one another. */
static Color under_see_through(Merger *merger, Color color, int x, int y, float depth, bool in_front) {
    const BaseFrame *base = merger->stack->base;
    size_t at = sample_index(base->opaque.width, x, y);
    bool ghost = !in_front && base->ghosts.ids && base->ghosts.ids[at] &&
                 lies_in_front(base->ghosts.depths[at], depth);
    Color layers[GLASS_MAX_LAYERS + 1];
    size_t count = 0;
    uint32_t last_part = 0;
    for (uint32_t i = base->glass.first ? base->glass.first[at] : 0; i;
         i = base->glass.fragments.items[i].next) {
        const GlassFragment *fragment = &base->glass.fragments.items[i];
        if (!lies_in_front(fragment->depth, depth))
            break;
        if (ghost && base->ghosts.depths[at] < fragment->depth) {
            layers[count++] = ghost_color(merger, x, y);
            ghost = false;
        }
        const Paint *paint = painter_find(&merger->painter, fragment->id);
        if (paint->part != last_part && !(paint->look->flags & LOOK_IN_FRONT)) {
            layers[count] =
                glass_color(&merger->glass[count], paint, fragment, in_front ? GLASS_OVER_FRONT : 1);
            count++;
        }
        last_part = paint->part;
    }
    if (ghost)
        layers[count++] = ghost_color(merger, x, y);
    while (count > 0)
        color = color_over(layers[--count], color);
    return color;
}

static void lay_see_through(Merger *merger, int first, int end, int y) {
    const BaseFrame *base = merger->stack->base;
    size_t at = sample_index(base->opaque.width, first, y);
    for (int x = first; x < end; x++, at++) {
        if (!(base->glass.first && base->glass.first[at]) && !(base->ghosts.ids && base->ghosts.ids[at]))
            continue;
        uint32_t id = base->opaque.ids[at];
        bool in_front = id && painter_find(&merger->painter, id)->look->flags & LOOK_IN_FRONT;
        merger->colors[at] =
            under_see_through(merger, merger->colors[at], x, y, base->opaque.depths[at], in_front);
    }
}

/* Tinting glass makes it solid by as much, so that a highlighted window stands out. */
static float front_opacity(const Paint *paint) {
    return paint->look->flags & LOOK_OWN_OPACITY ? paint->opacity
                                                 : 1 - (1 - paint->opacity) * (1 - paint->look->tint);
}

static void lay_front(Merger *merger, int first, int end, int y) {
    const BaseFrame *base = merger->stack->base;
    const Surfaces *front = merger->stack->front;
    size_t at = sample_index(front->width, first, y);
    Color lit[SPAN_WIDTH];
    painter_paint_row(&merger->painter, front, at, end - first, (Color){0}, lit);
    uint32_t id = 0;
    float opacity = 0;
    for (int x = first; x < end; x++, at++) {
        if (!front->ids[at])
            continue;
        if (front->ids[at] != id)
            opacity = front_opacity(painter_find(&merger->painter, id = front->ids[at]));
        Color color =
            lies_on_edge(merger, front, x, y) ? color_over(EDGE_SHADE, lit[x - first]) : lit[x - first];
        bool covered = base->opaque.ids[at] && lies_in_front(base->opaque.depths[at], front->depths[at]);
        if (covered || opacity < 1)
            merger->colors[at] = color_over(faded(color, covered ? opacity * COVERED_FRONT_OPACITY : opacity),
                                            merger->colors[at]);
        else
            merger->colors[at] = base->glass.first && base->glass.first[at]
                                     ? under_see_through(merger, color, x, y, front->depths[at], true)
                                     : color;
    }
}

static inline bool row_is_empty(const void *plane, size_t at, int count) {
    static const uint32_t ZEROS[SPAN_WIDTH];
    return !plane || memcmp((const uint32_t *)plane + at, ZEROS, (size_t)count * sizeof *ZEROS) == 0;
}

static void merge_row(Merger *merger, int first, int count, int y) {
    const BaseFrame *base = merger->stack->base;
    size_t at = sample_index(base->opaque.width, first, y);
    painter_paint_row(&merger->painter, &base->opaque, at, count, merger->background, merger->colors + at);
    if (!row_is_empty(base->glass.first, at, count) || !row_is_empty(base->ghosts.ids, at, count))
        lay_see_through(merger, first, first + count, y);
    if (merger->stack->front && !row_is_empty(merger->stack->front->ids, at, count))
        lay_front(merger, first, first + count, y);
    if (!row_is_empty(merger->outlines, at, count))
        for (size_t i = at; i < at + (size_t)count; i++)
            merger->colors[i] = color_over(merger->outlines[i], merger->colors[i]);
}

typedef struct Merge {
    const Stack *stack;
    const Color *outlines;
    Color *colors;
} Merge;

static void merge_spans(void *context, Rects spans) {
    const Merge *merge = context;
    const Frame *frame = merge->stack->frame;
    Merger merger;
    memset(&merger, 0, offsetof(Merger, painter));
    merger.stack = merge->stack;
    merger.outlines = merge->outlines;
    merger.colors = merge->colors;
    merger.background = take_backdrop(frame->take);
    merger.edge_stride = plan_has_effect(frame->take->plan, "edges") ? edge_stride(&frame->lens) : 0;
    painter_init(&merger.painter, frame->take, merge->stack->shown);
    const BaseFrame *base = merge->stack->base;
    const void *planes[] = {base->opaque.ids,  base->opaque.lights,
                            base->glass.first, merge->stack->front ? merge->stack->front->ids : NULL,
                            merge->outlines,   merge->colors};
    for (const Rect *span = spans.items; span < spans.items + spans.count; span++) {
        span_prefetch_below(&base->covered, *span, planes, COUNT_OF(planes));
        merge_row(&merger, span->x, span->width, span->y);
    }
}

void merge_stack(const Stack *stack, const Color *outlines, Rects spans, Color *colors) {
    rects_in_parallel(spans, merge_spans, &(Merge){stack, outlines, colors});
}
