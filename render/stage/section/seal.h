/* Finds the solids that are not watertight. CAD programs often tessellate each face on its own, so that the
 * faces meet with T-junctions and hairline cracks; the part is a solid all the same. */
#pragma once

#include "render/stage/section/surface.h"

/* SURFACE_ALL when the node's open meshes together enclose a volume but for cracks, else SURFACE_SOLID. */
SurfaceItems seal_solid_items(const Scene *scene, uint32_t node);
