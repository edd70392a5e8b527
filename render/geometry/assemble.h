/* Turns items and caps into the triangles that are worth drawing, and the dashes of those that are plotted.
 * Lines and points become small quads. Any number of threads may assemble from one sight, each into its own
 * batch. */
#pragma once

#include "render/geometry/batch.h"
#include "render/stage/caps.h"

/* Adds the item's front faces, or its back faces. Returns false if the batch is full first; the next call
 * goes on from there. When it is done, `backs` says whether back faces are still to be drawn: they are
 * dropped only where nothing lets the viewer into a closed mesh. */
bool assemble_item(const Sight *sight, Draw *draw, Batch *batch);
/* Starts to bring the geometry of an item that is soon to be assembled into the cache. */
void assemble_prefetch(const Sight *sight, const Draw *draw);
void assemble_cap(const Sight *sight, const Cap *cap, Batch *batch);
