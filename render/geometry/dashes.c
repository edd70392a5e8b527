#include "render/geometry/dashes.h"

#include "render/vectorised.h"

_Static_assert((int)LANES == (int)CELL, "what shows of a dash lies in the cell of its last sample");

static inline void lay(void *plane, size_t at, Ints where, Words words) {
    Words *samples = (Words *)((uint32_t *)plane + at);
    *samples = words_choose(where, words, *samples);
}

VECTORISED void dashes_lay(const Dashes *dashes, Surfaces *surfaces, Region *touched) {
    const Surfaces planes = *surfaces;
    uint8_t *touched_cells = touched->cells;
    void *details = surfaces_details(surfaces);
    for (const Dash *dash = dashes->items, *end = dash + dashes->count; dash < end; dash++) {
        size_t at = sample_index(planes.width, dash->x, dash->y);
        Ints nearer = dash->ranks < *(const Words *)(planes.depths + at) - 1;
        size_t cell = sample_index(planes.covered.stride, (dash->x + LANES - 1) / CELL, dash->y / CELL);
        planes.covered.cells[cell] = touched_cells[cell] = 1;
        lay(planes.depths, at, nearer, dash->ranks + 1);
        if (details) {
            lay(planes.ids, at, nearer, (Words){0} + dash->id);
            lay(details, at, nearer, dash->details);
        }
        if (planes.albedo)
            lay(planes.albedo, at, nearer, ~(Words){0});
    }
}
