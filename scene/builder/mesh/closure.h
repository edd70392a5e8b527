/* Whether a mesh is closed, and whether its back faces can be dropped. In doubt, they cannot. */
#pragma once

#include "scene/builder/mesh/edges.h"
#include "scene/builder/mesh/mesh.h"

typedef enum Winding {
    WINDING_UNRELIABLE, /* from outside, both front and back faces may show */
    WINDING_OUTWARD,    /* only front faces do */
    WINDING_INWARD      /* only back faces do */
} Winding;

Winding closure_study(const Mesh *mesh, const Edges *edges, Closure *closure);
