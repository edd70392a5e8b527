/* What has become of each part between two part maps, by their marks alone. Parts are matched by their path
 * of names. Among those that share a path, and those that were only renamed, place and shape decide. */
#pragma once

#include "scene/base/memory.h"
#include "server/regression/part_map.h"

typedef enum ChangeKind {
    CHANGE_NONE,
    CHANGE_ADDED,
    CHANGE_REMOVED,
    CHANGE_MOVED,
    CHANGE_RESHAPED,
    CHANGE_RECOLORED
} ChangeKind;

typedef enum Certainty {
    CERTAINTY_PLAIN,
    CERTAINTY_SLIGHT,  /* by under half a pixel */
    CERTAINTY_DOUBTFUL /* only its triangles differ, which rounding alone can cause */
} Certainty;

enum {
    BEFORE,
    AFTER
};

typedef struct Change {
    ChangeKind kind;
    Certainty certainty;
    uint32_t parts[2]; /* its place in the map before and after; NO_INDEX where it is not listed */
    size_t pixels;     /* blamed on it; see blame.h */
    bool ignored;
} Change;

typedef struct Changes {
    const PartMap *maps[2];
    ARRAY(Change) list;
    uint32_t *partners[2]; /* for each part of a map, its place in the other, or NO_INDEX */
} Changes;

/* The maps must align, and outlive the result. */
Changes changes_find(const PartMap *before, const PartMap *after);
void changes_free(Changes *changes);

/* As it is now, or else as it was. */
static inline const MappedPart *change_part(const Changes *changes, const Change *change) {
    int side = change->parts[AFTER] != NO_INDEX ? AFTER : BEFORE;
    return &changes->maps[side]->parts[change->parts[side]];
}

static inline const char *change_name(ChangeKind kind) {
    static const char *const names[] = {"unchanged", "added", "removed", "moved", "reshaped", "recoloured"};
    return names[kind];
}
