/* How each node looks and where it stands, once context, styles and highlight are laid over one another. It
 * is kept as runs of nodes, so that a small highlight in a huge scene costs little to resolve. */
#pragma once

#include "scene/scene.h"

typedef enum LookFlags {
    LOOK_HIDDEN = 1 << 0, /* also for opacity 0 */
    LOOK_GHOSTED = 1 << 1,
    LOOK_IN_FRONT = 1 << 2, /* outranks LOOK_GHOSTED */
    LOOK_UNPICKABLE = 1 << 3,
    LOOK_NO_SHADOW = 1 << 4,
    LOOK_OWN_OPACITY = 1 << 5 /* `opacity` replaces the material's */
} LookFlags;

/* Has no padding, and unused members are zero, so that looks can be hashed and compared as bytes. */
typedef struct Look {
    Color color;
    float tint; /* how much of `color` replaces the material's */
    float opacity;
    Color outline;          /* alpha 0 is none */
    float outline_width;    /* in request pixels */
    uint32_t outline_group; /* the style that named the outline, from 1; touching parts of one group share a
                               line */
    uint32_t flags;         /* LookFlags */
} Look;

/* A value for every node: run i covers the nodes from starts[i] up to the next start. starts[0] is 0, and
 * neighbouring runs differ. */
typedef struct Runs {
    const uint32_t *starts, *values;
    size_t count;
} Runs;

typedef struct Appearance {
    const Look *looks; /* all distinct */
    size_t look_count;
    Runs look_runs;
    const Affine
        *motions; /* from the model's space to the picture's; motions[0] is the layer's own placement */
    size_t motion_count;
    Runs motion_runs;
    IndexSet moved; /* the nodes whose motion is not 0 */
} Appearance;

/* The run that holds `node`. */
static inline size_t runs_find(Runs runs, uint32_t node) {
    size_t low = 0;
    for (size_t left = runs.count; left > 1; left -= left / 2)
        low += runs.starts[low + left / 2] <= node ? left / 2 : 0;
    return low;
}

static inline IndexRange runs_range(Runs runs, size_t run, uint32_t node_count) {
    return (IndexRange){runs.starts[run], (run + 1 < runs.count ? runs.starts[run + 1] : node_count) - 1};
}

static inline uint32_t runs_value(Runs runs, uint32_t node) {
    return runs.values[runs_find(runs, node)];
}

static inline const Look *appearance_look(const Appearance *appearance, uint32_t node) {
    return &appearance->looks[runs_value(appearance->look_runs, node)];
}

static inline const Affine *appearance_motion(const Appearance *appearance, uint32_t node) {
    return &appearance->motions[runs_value(appearance->motion_runs, node)];
}

/* The nodes whose look passes `test`, which is asked once for each look. */
IndexSet appearance_nodes(const Appearance *appearance, uint32_t node_count, bool (*test)(const Look *look),
                          Arena *arena);
