/* A part of a frame, kept as a grid of small cells. Work on the screen is confined to regions, so that it
 * costs what is covered or changed and not what the frame holds. */
#pragma once

#include "render/stage/stage.h"
#include "scene/base/memory.h"

enum {
    CELL = 8, /* samples along a cell's side */
    BLOCK_SIDE = 8 * CELL,
    SPAN_WIDTH = 64,
    STRIP_WIDTH = 1024
};

typedef struct Region {
    int width, height; /* of the frame, in samples */
    int columns, rows, stride;
    uint8_t *cells; /* 1 inside, 0 outside */
} Region;

typedef struct Rects {
    const Rect *items;
    size_t count;
    size_t area;
} Rects;

static inline bool rect_is_empty(Rect rect) {
    return rect.width <= 0 || rect.height <= 0;
}

static inline size_t rect_area(Rect rect) {
    return (size_t)rect.width * (size_t)rect.height;
}

static inline Rect rect_grow(Rect rect, int margin) {
    return (Rect){rect.x - margin, rect.y - margin, rect.width + 2 * margin, rect.height + 2 * margin};
}

static inline Rect rect_intersection(Rect a, Rect b) {
    int x = MAX(a.x, b.x);
    int y = MAX(a.y, b.y);
    return (Rect){x, y, MIN(a.x + a.width, b.x + b.width) - x, MIN(a.y + a.height, b.y + b.height) - y};
}

static inline Rect rect_union(Rect a, Rect b) {
    if (rect_is_empty(a) || rect_is_empty(b))
        return rect_is_empty(a) ? b : a;
    int x = MIN(a.x, b.x);
    int y = MIN(a.y, b.y);
    return (Rect){x, y, MAX(a.x + a.width, b.x + b.width) - x, MAX(a.y + a.height, b.y + b.height) - y};
}

/* Where sample (x, y) lies in a plane of that width. */
static inline size_t sample_index(int width, int x, int y) {
    return (size_t)y * (size_t)width + (size_t)x;
}

/* Starts to fetch the samples below a span, which the processor does not foresee. Planes have the region's
 * frame and four bytes a sample, or are NULL. */
static inline void span_prefetch_below(const Region *frame, Rect span, const void *const *planes,
                                       size_t count) {
    size_t below = sample_index(frame->width, span.x, MIN(span.y + 1, frame->height - 1));
    for (size_t i = 0; i < count; i++)
        for (int x = 0; planes[i] && x < span.width; x += 16)
            __builtin_prefetch((const uint32_t *)planes[i] + below + x);
}

static inline size_t region_size(const Region *region) {
    return (size_t)region->stride * (size_t)region->rows;
}

/* Empty at first. */
Region region_make(int width, int height, Arena *arena);
void region_clear(Region *region);
void region_fill(Region *region);
/* Adds every cell that the rectangle touches. It may reach outside the frame. */
void region_add(Region *region, Rect rect);
void region_join(Region *region, const Region *other);
void region_remove(Region *region, const Region *other);
/* The region with all that lies within `margin` samples of it. */
Region region_grown(const Region *region, int margin, Arena *arena);

Region region_common(const Region *one, const Region *other, Arena *arena);
/* Those of its cells that a rectangle touches. */
Region region_within(const Region *region, Rect rect, Arena *arena);
/* The column of its centre of mass, and its area. */
int region_middle(const Region *region, size_t *area, Arena *arena);

/* Three ways to list a region as disjoint rectangles, from the top down. */
/* Few and squarish, each within one block: for llvmpipe, which shades the samples along a quad's diagonal
 * twice. */
Rects region_rects(const Region *region, Arena *arena);
/* One cell tall and at most STRIP_WIDTH wide: for copying, and for work on cells. */
Rects region_strips(const Region *region, Arena *arena);
/* One sample tall and at most SPAN_WIDTH wide, in the order of memory: for work on samples. */
Rects region_spans(const Region *region, Arena *arena);

/* These two take planes that have four bytes a sample. */
void rects_zero(Rects rects, void *plane, int width);
void rects_copy(Rects rects, const void *from, void *to, int width);
/* Shares strips or spans out among the cores, if they are enough work. No cell is in two shares. */
void rects_in_parallel(Rects rects, void (*task)(void *context, Rects some), void *context);
