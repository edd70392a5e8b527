/* Cuts a mesh into the primitives of its pieces: compact, of a few thousand at most, through no small
 * component, and with components that lie far apart in different ones. */
#pragma once

#include "scene/builder/mesh/mesh.h"

typedef struct Cutting {
    Groups pieces; /* of primitives */
    bool *on_seam; /* for each point, whether several pieces use it */
} Cutting;

Cutting cutting_make(const Mesh *mesh);
void cutting_free(Cutting *cutting);
