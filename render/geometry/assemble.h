/* Turns items and caps into the triangles that are worth drawing. Lines and points become small quads. Any
 * number of threads may assemble from one sight, each into its own batch. */
#pragma once

#include "render/geometry/batch.h"
#include "render/stage/caps.h"

void assemble_item(const Sight *sight, const Draw *draw, Batch *batch);
void assemble_cap(const Sight *sight, const Cap *cap, Batch *batch);
