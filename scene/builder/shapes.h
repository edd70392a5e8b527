/* Decides which meshes are packed, and for which placements.
 *
 * A level's error is one figure, scaled by an item's greatest stretch. For a unit cylinder that is drawn out
 * into a pipe, that would be many times too much. So a small mesh is packed once for each rough proportion in
 * which it is placed, scaled by powers of two, which loses nothing. */
#pragma once

#include "scene/builder/mesh/mesh.h"
#include "scene/builder/tree.h"

typedef struct Shapes {
    ARRAY(MeshDesc) meshes; /* only those that are placed and have a primitive */
    Groups placements;      /* of each */
} Shapes;

Shapes shapes_plan(const Draft *draft, const Tree *tree);
void shapes_free(Shapes *shapes);
