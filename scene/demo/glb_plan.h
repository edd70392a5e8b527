/* How a draft's placements become glTF's: there a node shows one mesh, whose primitives have a material each
 * but no transform. */
#pragma once

#include "scene/base/arena.h"
#include "scene/draft.h"

typedef struct GlbNode {
    Affine transform;
    uint32_t mesh;                      /* or NO_INDEX */
    uint32_t first_child, next_sibling; /* or NO_INDEX */
} GlbNode;

typedef struct GlbPrimitive {
    uint32_t geometry, material;
} GlbPrimitive;

typedef struct GlbMesh {
    size_t first_primitive, primitive_count;
} GlbMesh;

typedef struct GlbPlan {
    GlbNode *nodes; /* one for each of the draft's */
    ARRAY(GlbMesh) meshes;
    ARRAY(GlbPrimitive) primitives;
    ARRAY(DraftMesh) geometries; /* the draft's meshes that are used, and moved copies of them */
    Arena arena;
} GlbPlan;

/* The plan points into the draft. */
GlbPlan glb_plan_create(const Draft *draft);
void glb_plan_free(GlbPlan *plan);
