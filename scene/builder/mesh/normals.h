/* A normal for each corner of a triangle mesh. */
#pragma once

#include "scene/builder/mesh/edges.h"
#include "scene/builder/mesh/mesh.h"

/* Takes the source's normals, turned to the side that each triangle faces. Returns false when some are
 * missing, zero or not finite: those corners stay zero. */
bool normals_copy(Mesh *mesh);
/* Fills the corners that are still zero. Faces that meet at under 35 degrees are smoothed, but a flat face
 * that is much larger than its neighbours stays flat. */
void normals_generate(Mesh *mesh, const Edges *edges);

/* `direction` has unit length. */
static inline Normal normal_pack(Vec3 direction) {
    Normal normal = {{0}};
    for (int i = 0; i < 3; i++)
        normal.at[i] = (int8_t)((int)(direction.at[i] * 127 + 128.5) - 128);
    return normal;
}

static inline Vec3 normal_unpack(Normal normal) {
    return vec3_scale(vec3(normal.at[0], normal.at[1], normal.at[2]), 1.0 / 127);
}
