/* A value for every node, to be painted set by set. The nodes are divided into cells wherever one of the sets
 * begins or ends, so the cost follows the sets and not the scene. */
#pragma once

#include "render/stage/appearance.h"

/* A style, and the nodes that it applies to. */
typedef struct Coat {
    IndexSet nodes;
    const struct Style *style;
} Coat;

typedef struct Mosaic {
    const uint32_t *starts; /* each cell's first node; NULL when there is a cell for every node */
    uint32_t *values;       /* all 0 at first */
    size_t count;
} Mosaic;

/* The values live in `arena`. */
Mosaic mosaic_create(const Coat *coats, size_t coat_count, uint32_t node_count, Arena *arena);
/* The cells that make up a range of one of the coats. */
IndexRange mosaic_cells(const Mosaic *mosaic, IndexRange nodes);
Runs mosaic_runs(const Mosaic *mosaic, Arena *arena);
