#include "render/region.h"

#include <string.h>

#include "scene/base/parallel.h"

enum {
    BLOCK = BLOCK_SIDE / CELL, /* cells: a row of them is one 64-bit word */
    TASK_AREA = 24000,         /* samples that are worth waking another core for */
    MOST_TASKS = 16
};

typedef ARRAY(Rect) RectList;

Region region_make(int width, int height, Arena *arena) {
    Region region = {width, height, (width + CELL - 1) / CELL, (height + CELL - 1) / CELL, 0, NULL};
    region.stride = (region.columns + BLOCK - 1) / BLOCK * BLOCK;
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

static uint64_t word_at(const Region *region, int column, int row) {
    uint64_t word = 0;
    memcpy(&word, region->cells + sample_index(region->stride, column, row), sizeof word);
    return word;
}

void region_join(Region *region, const Region *other) {
    uint8_t *cells = region->cells;
    const uint8_t *added = other->cells;
    for (size_t i = 0, size = region_size(region); i < size; i++)
        cells[i] |= added[i];
}

void region_remove(Region *region, const Region *other) {
    uint8_t *cells = region->cells;
    const uint8_t *removed = other->cells;
    for (size_t i = 0, size = region_size(region); i < size; i++)
        cells[i] &= removed[i] ^ 1;
}

/* Lists the runs of cells in one row of a block, each `rows` tall. */
static void list_runs(const Region *region, int column, int row, int rows, RectList *list) {
    const uint8_t *cells = region->cells + sample_index(region->stride, column, row);
    for (int start = 0, end = 0; start < BLOCK; start = end + 1) {
        for (end = start; end < BLOCK && cells[end];)
            end++;
        Rect run = {(column + start) * CELL, row * CELL, (end - start) * CELL, rows * CELL};
        if (end > start)
            ARRAY_PUSH(*list, rect_intersection(run, (Rect){0, 0, region->width, region->height}));
    }
}

/* Lists the block with that corner, joining rows that are alike. */
static void list_block(const Region *region, int column, int top, RectList *list) {
    int end = MIN(top + BLOCK, region->rows);
    for (int row = top, rows = 1; row < end; row += rows) {
        uint64_t word = word_at(region, column, row);
        for (rows = 1; row + rows < end && word_at(region, column, row + rows) == word;)
            rows++;
        if (word)
            list_runs(region, column, row, rows, list);
    }
}

static Rects rects_of(RectList *list, Arena *arena) {
    Rects rects = {arena_copy(arena, list->items, list->count * sizeof(Rect)), list->count, 0};
    for (size_t i = 0; i < list->count; i++)
        rects.area += rect_area(list->items[i]);
    ARRAY_FREE(*list);
    return rects;
}

Rects region_rects(const Region *region, Arena *arena) {
    RectList list = {0};
    for (int top = 0; top < region->rows; top += BLOCK)
        for (int column = 0; column < region->stride; column += BLOCK)
            list_block(region, column, top, &list);
    return rects_of(&list, arena);
}

/* Lists the runs in a row of cells, cut to that width. */
static void list_row(const Region *region, int row, int widest, RectList *list) {
    const uint8_t *cells = region->cells + sample_index(region->stride, 0, row);
    const uint8_t *last = cells + region->columns;
    for (const uint8_t *start = cells, *end = NULL; (start = memchr(start, 1, (size_t)(last - start)));
         start = end) {
        for (end = start; end < last && *end && (end - start) * CELL < widest;)
            end++;
        Rect run = {(int)(start - cells) * CELL, row * CELL, (int)(end - start) * CELL, CELL};
        ARRAY_PUSH(*list, rect_intersection(run, (Rect){0, 0, region->width, region->height}));
    }
}

Rects region_strips(const Region *region, Arena *arena) {
    RectList list = {0};
    for (int row = 0; row < region->rows; row++)
        list_row(region, row, STRIP_WIDTH, &list);
    return rects_of(&list, arena);
}

Rects region_spans(const Region *region, Arena *arena) {
    RectList list = {0};
    for (int row = 0; row < region->rows; row++) {
        size_t first = list.count;
        list_row(region, row, SPAN_WIDTH, &list);
        size_t count = list.count - first;
        size_t height = (size_t)MIN(CELL, region->height - row * CELL);
        ARRAY_RESERVE(list, first + count * height);
        list.count = first + count * height;
        for (size_t i = first; i < list.count; i++) {
            Rect above = list.items[i < first + count ? i : i - count];
            list.items[i] = (Rect){above.x, above.y + (i >= first + count), above.width, 1};
        }
    }
    return rects_of(&list, arena);
}

Region region_grown(const Region *region, int margin, Arena *arena) {
    Region grown = region_make(region->width, region->height, arena);
    Rects rects = region_strips(region, arena);
    for (size_t i = 0; i < rects.count; i++)
        region_add(&grown, rect_grow(rects.items[i], margin));
    return grown;
}

Region region_common(const Region *one, const Region *other, Arena *arena) {
    Region common = region_make(one->width, one->height, arena);
    const uint8_t *restrict some = one->cells;
    const uint8_t *restrict others = other->cells;
    for (size_t i = 0, size = region_size(one); i < size; i++)
        common.cells[i] = some[i] & others[i];
    return common;
}

Region region_within(const Region *region, Rect rect, Arena *arena) {
    Region part = region_make(region->width, region->height, arena);
    region_add(&part, rect);
    return region_common(&part, region, arena);
}

int region_middle(const Region *region, size_t *area, Arena *arena) {
    Rects strips = region_strips(region, arena);
    double moment = 0;
    for (const Rect *strip = strips.items; strip < strips.items + strips.count; strip++)
        moment += (strip->x + strip->width / 2.0) * (double)rect_area(*strip);
    *area = strips.area;
    return strips.area ? (int)(moment / (double)strips.area) : 0;
}

void rects_zero(Rects rects, void *plane, int width) {
    for (const Rect *rect = rects.items; rect < rects.items + rects.count; rect++)
        for (int y = rect->y; y < rect->y + rect->height; y++)
            memset((uint32_t *)plane + sample_index(width, rect->x, y), 0,
                   (size_t)rect->width * sizeof(uint32_t));
}

void rects_copy(Rects rects, const void *from, void *to, int width) {
    for (const Rect *rect = rects.items; rect < rects.items + rects.count; rect++)
        for (int y = rect->y; y < rect->y + rect->height; y++) {
            size_t at = sample_index(width, rect->x, y);
            memcpy((uint32_t *)to + at, (const uint32_t *)from + at, (size_t)rect->width * sizeof(uint32_t));
        }
}

typedef struct Shares {
    Rects rects;
    size_t count;
    void (*task)(void *context, Rects some);
    void *context;
} Shares;

/* Shares start with a row of cells, so that no two of them meet in a cell. */
static size_t share_start(const Shares *shares, size_t index) {
    const Rect *items = shares->rects.items;
    size_t start = shares->rects.count * index / shares->count;
    while (start > 0 && start < shares->rects.count && items[start].y / CELL == items[start - 1].y / CELL)
        start++;
    return start;
}

static void do_share(void *context, size_t index) {
    const Shares *shares = context;
    size_t first = share_start(shares, index);
    shares->task(shares->context,
                 (Rects){shares->rects.items + first, share_start(shares, index + 1) - first, 0});
}

void rects_in_parallel(Rects rects, void (*task)(void *context, Rects some), void *context) {
    Shares shares = {rects, CLAMP(rects.area / TASK_AREA, 1, MOST_TASKS), task, context};
    parallel_for(shares.count, do_share, &shares);
}
