/* The faces that close solids where clip planes cut them. */
#pragma once

#include "render/stage/stage.h"

/* The cut through one node by one plane, not yet trimmed by the other planes. */
typedef struct Cap {
    uint32_t layer;
    uint32_t item;  /* one of the node's cut items, whose material the cap takes */
    uint32_t plane; /* the cap lies in it, and faces the way of its normal */
    double area;    /* where caps overlap, the smaller one shows */
    Box bounds;
    const Vec3 *corners; /* three a triangle, in the picture's space, meeting without T-junctions */
    size_t triangle_count;
} Cap;

typedef struct Caps {
    const Cap *caps;
    size_t count;
} Caps;

/* Tells whether anything inside a box can matter. It only saves work: it never changes a cap. */
typedef struct CapFilter {
    bool (*wants)(const void *context, Box bounds);
    const void *context;
} CapFilter;

/* The caps of a layer's nodes in `nodes`, where `appearance` places them, ordered by node and plane. */
Caps caps_cut(const Stage *stage, uint32_t layer, const Appearance *appearance, IndexSet nodes,
              CapFilter filter, Arena *arena);
