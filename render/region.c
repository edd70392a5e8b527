#include "render/region.h"

#include <string.h>

#include "scene/base/parallel.h"

enum {
    STRIP = REGION_WIDEST_RECT / CELL, /* cells: one 64-bit word of them */
    TALLEST_RUN = REGION_TALLEST_RECT / CELL,
    TASK_AREA = 24000, /* samples that are worth waking another core for */
    MOST_TASKS = 16
};

typedef ARRAY(Rect) RectList;

Region region_make(int width, int height, Arena *arena) {
    Region region = {width, height, (width + CELL - 1) / CELL, (height + CELL - 1) / CELL, 0, NULL};
    region.stride = (region.columns + STRIP - 1) / STRIP * STRIP;
    region.cells = ARENA_NEW(arena, uint8_t, region_size(&region));
    return region;
}

void region_clear(Region *region) {
    memset(region->cells, 0, region_size(region));
}

void region_fill(Region *region) {
    region_add(region, (Rect){0, 0, region->width, region->height});
}

void region_add(Region *region, Rect rect) {
    rect = rect_intersection(rect, (Rect){0, 0, region->width, region->height});
    if (rect_is_empty(rect))
        return;
    int first = rect.x / CELL;
    int last = (rect.x + rect.width - 1) / CELL;
    for (int row = rect.y / CELL; row <= (rect.y + rect.height - 1) / CELL; row++) {
        uint8_t *cells = region->cells + sample_index(region->stride, 0, row);
        cells[first] = cells[last] = 1;
        if (last - first > 1)
            memset(cells + first, 1, (size_t)(last - first));
    }
}

static uint64_t strip_at(const Region *region, int column, int row) {
    uint64_t word = 0;
    memcpy(&word, region->cells + sample_index(region->stride, column, row), sizeof word);
    return word;
}

void region_join(Region *region, const Region *other) {
    for (int row = 0; row < region->rows; row++)
        for (int column = 0; column < region->stride; column += STRIP) {
            uint64_t both = strip_at(region, column, row) | strip_at(other, column, row);
            memcpy(region->cells + sample_index(region->stride, column, row), &both, sizeof both);
        }
}

/* Lists the runs of cells in one row of a strip, each `rows` tall. */
static void list_runs(const Region *region, int column, int row, int rows, RectList *list) {
    const uint8_t *cells = region->cells + sample_index(region->stride, column, row);
    for (int start = 0, end = 0; start < STRIP; start = end + 1) {
        for (end = start; end < STRIP && cells[end];)
            end++;
        Rect run = {(column + start) * CELL, row * CELL, (end - start) * CELL, rows * CELL};
        if (end > start)
            ARRAY_PUSH(*list, rect_intersection(run, (Rect){0, 0, region->width, region->height}));
    }
}

/* Lists the block of cells with that corner, joining rows that are alike. Squarish rectangles suit llvmpipe,
 * which shades the samples along a quad's diagonal twice. */
static void list_block(const Region *region, int column, int top, RectList *list) {
    int end = MIN(top + TALLEST_RUN, region->rows);
    for (int row = top, rows = 1; row < end; row += rows) {
        uint64_t word = strip_at(region, column, row);
        for (rows = 1; row + rows < end && strip_at(region, column, row + rows) == word;)
            rows++;
        if (word)
            list_runs(region, column, row, rows, list);
    }
}

Rects region_rects(const Region *region, Arena *arena) {
    RectList list = {0};
    for (int top = 0; top < region->rows; top += TALLEST_RUN)
        for (int column = 0; column < region->stride; column += STRIP)
            list_block(region, column, top, &list);
    Rects rects = {arena_copy(arena, list.items, list.count * sizeof(Rect)), list.count, 0};
    for (size_t i = 0; i < list.count; i++)
        rects.area += rect_area(list.items[i]);
    ARRAY_FREE(list);
    return rects;
}

Region region_grown(const Region *region, int margin, Arena *arena) {
    Region grown = region_make(region->width, region->height, arena);
    Rects rects = region_rects(region, arena);
    for (size_t i = 0; i < rects.count; i++)
        region_add(&grown, rect_grow(rects.items[i], margin));
    return grown;
}

void rects_zero(Rects rects, void *plane, int width) {
    for (const Rect *rect = rects.items; rect < rects.items + rects.count; rect++)
        for (int y = rect->y; y < rect->y + rect->height; y++)
            memset((uint32_t *)plane + sample_index(width, rect->x, y), 0,
                   (size_t)rect->width * sizeof(uint32_t));
}

typedef struct Shares {
    Rects rects;
    size_t count;
    void (*task)(void *context, Rects some);
    void *context;
} Shares;

static void do_share(void *context, size_t index) {
    const Shares *shares = context;
    size_t first = shares->rects.count * index / shares->count;
    size_t end = shares->rects.count * (index + 1) / shares->count;
    shares->task(shares->context, (Rects){shares->rects.items + first, end - first, 0});
}

void rects_in_parallel(Rects rects, void (*task)(void *context, Rects some), void *context) {
    Shares shares = {rects, CLAMP(rects.area / TASK_AREA, 1, MOST_TASKS), task, context};
    parallel_for(shares.count, do_share, &shares);
}
