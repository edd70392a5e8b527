#include "render/frame/merge.h"

#include "render/frame/paint.h"
#include "scene/base/parallel.h"

enum {
    TASK_AREA = 16384, /* samples */
    MOST_TASKS = 32
};

static const float GHOST_OPACITY = 0.2F;
static const float GHOST_LEVEL = 168;
static const float COVERED_FRONT_OPACITY = 0.55F;
static const float GLASS_OVER_FRONT =
    0.4F; /* the share of its opacity that glass keeps over a part in front */
static const float EDGE_SHADE = 0.72F;

/* sRGB levels, premultiplied, gathered from the front to the back. */
typedef struct Veil {
    float r, g, b, a;
} Veil;

typedef struct Merger {
    const Stack *stack;
    const Color *outlines;
    const Merged *merged;
    int edge_stride; /* 0 without edges */
    Painter painter;
} Merger;

static inline void veil_add_behind(Veil *veil, Color color, const float light[3], float opacity) {
    float share = (1 - veil->a) * opacity;
    veil->r += share * MIN(color.r * light[0], 255);
    veil->g += share * MIN(color.g * light[1], 255);
    veil->b += share * MIN(color.b * light[2], 255);
    veil->a += share;
}

static inline uint8_t level_rounded(float level) {
    return (uint8_t)MIN(level + 0.5F, 255);
}

/* Light from the upper left, in sRGB terms, for what is only hinted at and gets no full shading. */
static inline float plain_light(Color normal) {
    float facing =
        (-0.35F * (normal.r - 127.5F) - 0.5F * (normal.g - 127.5F) - 0.79F * (normal.b - 127.5F)) / 127.5F;
    return 0.66F + 0.34F * MAX(facing, 0);
}

static bool folds_between(const Stage *stage, const Surfaces *surfaces, size_t at, size_t next) {
    Color a = surfaces->normals[at];
    Color b = surfaces->normals[next];
    uint32_t id = surfaces->ids[at];
    uint32_t other = surfaces->ids[next];
    return abs(a.r - b.r) + abs(a.g - b.g) + abs(a.b - b.b) > 120 ||
           (id != other && part_key(surface_part(stage, id)) != part_key(surface_part(stage, other)));
}

/* The edge pass sees only the base frame's opaque surfaces, so ghosts and parts in front get their lines
 * here. */
static bool lies_on_edge(const Merger *merger, const Surfaces *surfaces, int x, int y) {
    const Stage *stage = merger->stack->frame->take->stage;
    int stride = merger->edge_stride;
    size_t at = sample_index(surfaces->width, x, y);
    return stride &&
           (folds_between(stage, surfaces, at,
                          sample_index(surfaces->width, MIN(x + stride, surfaces->width - 1), y)) ||
            folds_between(stage, surfaces, at,
                          sample_index(surfaces->width, x, MIN(y + stride, surfaces->height - 1))) ||
            !surfaces->ids[sample_index(surfaces->width, MAX(x - stride, 0), y)] ||
            !surfaces->ids[sample_index(surfaces->width, x, MAX(y - stride, 0))]);
}

static inline Color surface_color(const Paint *paint, const Surfaces *surfaces, size_t at) {
    return surfaces->albedo ? paint_over(paint, surfaces->albedo[at]) : paint->color;
}

static void add_ghost(Merger *merger, Veil *veil, int x, int y) {
    const Surfaces *ghosts = &merger->stack->base->ghosts;
    size_t at = sample_index(ghosts->width, x, y);
    const Look *look = painter_find(&merger->painter, ghosts->ids[at])->look;
    float grey = GHOST_LEVEL * (1 - look->tint);
    Color color = {level_rounded(grey + look->color.r * look->tint),
                   level_rounded(grey + look->color.g * look->tint),
                   level_rounded(grey + look->color.b * look->tint), 255};
    bool edge = lies_on_edge(merger, ghosts, x, y);
    float light = plain_light(ghosts->normals[at]) * (edge ? 0.9F : 1);
    float opacity = look->flags & LOOK_OWN_OPACITY ? look->opacity : GHOST_OPACITY;
    veil_add_behind(veil, color, (const float[]){light, light, light},
                    edge ? opacity * (2 - opacity) : opacity);
}

/* A part counts once, however many of its walls follow one another. */
static void add_glass(Merger *merger, Veil *veil, const GlassFragment *fragment, float share,
                      uint32_t *last_part) {
    const Paint *paint = painter_find(&merger->painter, fragment->id);
    if (paint->part == *last_part || paint->look->flags & LOOK_IN_FRONT)
        return;
    *last_part = paint->part;
    float scale = GLASS_LIGHT_RANGE / 255;
    const float lit[] = {fragment->light.r * scale, fragment->light.g * scale, fragment->light.b * scale};
    Color color = paint_over(paint, fragment->albedo);
    color = (Color){MAX(color.r, paint->glow.r), MAX(color.g, paint->glow.g), MAX(color.b, paint->glow.b),
                    color.a};
    veil_add_behind(veil, color, color.a & PAINT_UNLIT ? (const float[]){1, 1, 1} : lit,
                    share * paint->opacity * fragment->albedo.a / 255);
}

/* Adds the glass and the ghost that lie in front of `depth`. Over a part in front, ghosts give way and glass
 * pales. */
static void add_see_through(Merger *merger, Veil *veil, int x, int y, float depth, bool over_front) {
    const BaseFrame *base = merger->stack->base;
    size_t at = sample_index(base->opaque.width, x, y);
    bool ghost = !over_front && base->ghosts.ids && base->ghosts.ids[at] &&
                 lies_in_front(base->ghosts.depths[at], depth);
    uint32_t last_part = 0;
    for (uint32_t i = base->glass.first ? base->glass.first[at] : 0; i;
         i = base->glass.fragments.items[i].next) {
        const GlassFragment *fragment = &base->glass.fragments.items[i];
        if (!lies_in_front(fragment->depth, depth))
            break;
        if (ghost && base->ghosts.depths[at] < fragment->depth) {
            add_ghost(merger, veil, x, y);
            ghost = false;
        }
        add_glass(merger, veil, fragment, over_front ? GLASS_OVER_FRONT : 1, &last_part);
    }
    if (ghost)
        add_ghost(merger, veil, x, y);
}

/* Tinting glass makes it solid by as much, so that a highlighted window stands out. */
static float front_opacity(const Paint *paint) {
    return paint->look->flags & LOOK_OWN_OPACITY ? paint->opacity
                                                 : 1 - (1 - paint->opacity) * (1 - paint->look->tint);
}

/* Returns true if the part in front becomes the sample's opaque surface. Otherwise it is added to the veil.
 */
static bool take_front(Merger *merger, Veil *veil, int x, int y) {
    const Surfaces *front = merger->stack->front;
    const Surfaces *opaque = &merger->stack->base->opaque;
    size_t at = sample_index(front->width, x, y);
    const Paint *paint = painter_find(&merger->painter, front->ids[at]);
    bool exposed = front->ids[at] == opaque->ids[at] ||
                   !lies_in_front(opaque->depths[at], front->depths[at]) || !opaque->ids[at];
    float opacity = front_opacity(paint);
    if (exposed && opacity >= 1)
        return true;
    float light = plain_light(front->normals[at]) * (lies_on_edge(merger, front, x, y) ? EDGE_SHADE : 1);
    veil_add_behind(veil, surface_color(paint, front, at), (const float[]){light, light, light},
                    exposed ? opacity : opacity * COVERED_FRONT_OPACITY);
    return false;
}

/* Writes the sample's paint, surface and depth, and returns its glow. */
static inline Color put_surface(Merger *merger, const Surfaces *surfaces, size_t at) {
    const Merged *merged = merger->merged;
    if (merged->depths)
        merged->depths[at] = surfaces->depths[at];
    if (!surfaces->ids[at]) {
        merged->paint[at] = merged->surface[at] = (Color){0};
        return (Color){0};
    }
    const Paint *paint = painter_find(&merger->painter, surfaces->ids[at]);
    Color surface = surfaces->normals[at];
    surface.a = paint->finish;
    merged->paint[at] = surface_color(paint, surfaces, at);
    merged->surface[at] = surface;
    return paint->glow;
}

static void merge_layers(Merger *merger, int x, int y) {
    const Stack *stack = merger->stack;
    size_t at = sample_index(stack->base->opaque.width, x, y);
    Color line = merger->outlines ? merger->outlines[at] : (Color){0};
    Veil veil = {line.r, line.g, line.b, line.a / 255.0F};
    bool front_on_top = stack->front && stack->front->ids[at] && take_front(merger, &veil, x, y);
    const Surfaces *top = front_on_top ? stack->front : &stack->base->opaque;
    Color glow = put_surface(merger, top, at);
    add_see_through(merger, &veil, x, y, top->depths[at], front_on_top);
    if (top->ids[at] != stack->base->opaque.ids[at]) {
        merger->merged->paint[at].a |= PAINT_FOREIGN;
        if (lies_on_edge(merger, top, x, y))
            veil_add_behind(&veil, (Color){0}, (const float[]){0, 0, 0}, 1 - EDGE_SHADE);
    }
    float clear = 1 - veil.a;
    merger->merged->veil[at] =
        (Color){level_rounded(veil.r + clear * glow.r), level_rounded(veil.g + clear * glow.g),
                level_rounded(veil.b + clear * glow.b), level_rounded(veil.a * 255)};
}

static void merge_row(Merger *merger, int first, int end, int y) {
    const BaseFrame *base = merger->stack->base;
    const uint32_t *front = merger->stack->front ? merger->stack->front->ids : NULL;
    const uint32_t *glass = base->glass.first;
    const uint32_t *ghosts = base->ghosts.ids;
    const Color *outlines = merger->outlines;
    size_t at = sample_index(base->opaque.width, first, y);
    for (int x = first; x < end; x++, at++) {
        if ((front && front[at] && front[at] != base->opaque.ids[at]) || (glass && glass[at]) ||
            (ghosts && ghosts[at]) || (outlines && outlines[at].a))
            merge_layers(merger, x, y);
        else
            merger->merged->veil[at] = put_surface(merger, &base->opaque, at);
    }
}

typedef struct MergeTasks {
    const Stack *stack;
    const Color *outlines;
    const Merged *merged;
    Rects rects;
    size_t count;
} MergeTasks;

static void merge_some(void *context, size_t index) {
    const MergeTasks *tasks = context;
    const Frame *frame = tasks->stack->frame;
    Merger merger;
    merger.stack = tasks->stack;
    merger.outlines = tasks->outlines;
    merger.merged = tasks->merged;
    merger.edge_stride = plan_has_effect(frame->take->plan, "edges")
                             ? CLAMP((int)(0.8 * frame->lens.density + 0.5), 1, CELL)
                             : 0;
    painter_init(&merger.painter, frame->take, tasks->stack->shown);
    for (size_t i = tasks->rects.count * index / tasks->count;
         i < tasks->rects.count * (index + 1) / tasks->count; i++) {
        Rect rect = tasks->rects.items[i];
        for (int y = rect.y; y < rect.y + rect.height; y++)
            merge_row(&merger, rect.x, rect.x + rect.width, y);
    }
}

void merge_stack(const Stack *stack, const Color *outlines, Rects rects, const Merged *merged) {
    MergeTasks tasks = {stack, outlines, merged, rects, CLAMP(rects.area / TASK_AREA, 1, MOST_TASKS)};
    parallel_for(tasks.count, merge_some, &tasks);
}
