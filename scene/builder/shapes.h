/* Decides which meshes are packed, and for which placements. */
#pragma once

#include "scene/builder/mesh/mesh.h"
#include "scene/builder/tree.h"

typedef struct Shapes {
    ARRAY(MeshDesc) meshes; /* only those that are placed and have a primitive */
    Groups placements;      /* of each */
} Shapes;

Shapes shapes_plan(const Draft *draft, const Tree *tree);
void shapes_free(Shapes *shapes);
