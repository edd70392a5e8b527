#include "render/geometry/pyramid.h"

#include "render/vectorised.h"

enum {
    BLOCK = BLOCK_SIDE / CELL /* cells along a block's side */
};

static uint32_t *ranks_make(size_t count, Arena *arena) {
    return memset(ARENA_NEW(arena, uint32_t, count), 0xff, count * sizeof(uint32_t));
}

static void pyramid_init(Pyramid *pyramid, int width, int height, Arena *arena) {
    *pyramid = (Pyramid){.width = width,
                         .height = height,
                         .columns = (width + CELL - 1) / CELL,
                         .rows = (height + CELL - 1) / CELL};
    pyramid->block_columns = (pyramid->columns + BLOCK - 1) / BLOCK;
    pyramid->cells = ranks_make(sample_index(pyramid->columns, 0, pyramid->rows), arena);
    pyramid->blocks =
        ranks_make(sample_index(pyramid->block_columns, 0, (pyramid->rows + BLOCK - 1) / BLOCK), arena);
}

VECTORISED static void measure_cells(const float *restrict depths, int stride, int width, int height,
                                     uint32_t *restrict cells) {
    uint32_t farthest[STRIP_WIDTH + CELL];
    memset(farthest, 0, (size_t)(width + CELL) * sizeof *farthest);
    for (int y = 0; y < height; y++, depths += stride)
        for (int x = 0; x < width; x++)
            farthest[x] = MAX(farthest[x], depth_rank(depths[x]));
    for (int cell = 0; cell * CELL < width; cell++) {
        uint32_t rank = 0;
        for (int x = 0; x < CELL; x++)
            rank = MAX(rank, farthest[cell * CELL + x]);
        cells[cell] = rank;
    }
}

static uint32_t farthest_in_block(const Pyramid *pyramid, int block_column, int block_row) {
    uint32_t farthest = 0;
    for (int row = block_row * BLOCK; row < MIN(block_row * BLOCK + BLOCK, pyramid->rows); row++)
        for (int column = block_column * BLOCK; column < MIN(block_column * BLOCK + BLOCK, pyramid->columns);
             column++)
            farthest = MAX(farthest, pyramid->cells[sample_index(pyramid->columns, column, row)]);
    return farthest;
}

/* The squares of that side which a rectangle touches. */
static inline Rect squares_under(Rect rect, unsigned side) {
    int x = (int)((unsigned)rect.x / side);
    int y = (int)((unsigned)rect.y / side);
    return (Rect){x, y, (int)((unsigned)(rect.x + rect.width - 1) / side) - x + 1,
                  (int)((unsigned)(rect.y + rect.height - 1) / side) - y + 1};
}

static void measure_strips(const Pyramid *pyramid, Rects strips) {
    for (const Rect *rect = strips.items; rect < strips.items + strips.count; rect++)
        measure_cells(pyramid->depths + sample_index(pyramid->width, rect->x, rect->y), pyramid->width,
                      rect->width, rect->height,
                      pyramid->cells + sample_index(pyramid->columns, rect->x / CELL, rect->y / CELL));
}

void pyramid_update(Pyramid *pyramid, const float *depths, int width, int height, Rects strips,
                    Arena *arena) {
    if (!pyramid->depths)
        pyramid_init(pyramid, width, height, arena);
    pyramid->depths = depths;
    measure_strips(pyramid, strips);
    for (int row = 0; row * BLOCK < pyramid->rows; row++)
        for (int column = 0; column < pyramid->block_columns; column++)
            pyramid->blocks[sample_index(pyramid->block_columns, column, row)] =
                farthest_in_block(pyramid, column, row);
}

static bool samples_hide(const Pyramid *pyramid, Rect rect, uint32_t rank) {
    const float *depths = pyramid->depths + sample_index(pyramid->width, rect.x, rect.y);
    for (int y = 0; y < rect.height; y++, depths += pyramid->width)
        for (int x = 0; x < rect.width; x++)
            if (depth_rank(depths[x]) >= rank)
                return false;
    return true;
}

static bool cells_hide(const Pyramid *pyramid, Rect rect, uint32_t rank) {
    Rect cells = squares_under(rect, CELL);
    for (int row = cells.y; row < cells.y + cells.height; row++)
        for (int column = cells.x; column < cells.x + cells.width; column++)
            if (pyramid->cells[sample_index(pyramid->columns, column, row)] >= rank &&
                !samples_hide(pyramid, rect_intersection(rect, (Rect){column * CELL, row * CELL, CELL, CELL}),
                              rank))
                return false;
    return true;
}

bool pyramid_hides(const Pyramid *pyramid, Rect rect, float nearest) {
    if (!pyramid->depths)
        return false;
    uint32_t rank = hiding_rank(nearest);
    if (rect.width + rect.height < BLOCK_SIDE)
        return cells_hide(pyramid, rect, rank);
    Rect blocks = squares_under(rect, BLOCK_SIDE);
    for (int row = blocks.y; row < blocks.y + blocks.height; row++)
        for (int column = blocks.x; column < blocks.x + blocks.width; column++)
            if (pyramid->blocks[sample_index(pyramid->block_columns, column, row)] >= rank &&
                !cells_hide(pyramid,
                            rect_intersection(
                                rect, (Rect){column * BLOCK_SIDE, row * BLOCK_SIDE, BLOCK_SIDE, BLOCK_SIDE}),
                            rank))
                return false;
    return true;
}
