/* Cuts polygons into triangles. Assimp's own step fills in the notch of an L whose inner corner lies on a
 * diagonal, as it does in many floor plans and steel sections. */
#pragma once

#include <stddef.h>
#include <stdint.h>

/* Writes `count` - 2 triangles, wound as the polygon is. It may be concave, and need not be quite flat. */
void polygon_triangulate(const float *positions, const uint32_t *corners, size_t count, uint32_t *triangles);
