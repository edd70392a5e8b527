/* Turns items and caps into the triangles that are worth drawing. Lines and points become small quads. Any
 * number of threads may assemble from one sight, each into its own batch. */
#pragma once

#include "render/geometry/batch.h"
#include "render/stage/caps.h"

/* Adds the item's front faces, or its back faces. Returns whether back faces are still to be drawn: they are
 * dropped only where nothing lets the viewer into a closed mesh. */
bool assemble_item(const Sight *sight, const Draw *draw, Batch *batch);
void assemble_cap(const Sight *sight, const Cap *cap, Batch *batch);
