/* A scene's geometry as plain triangles, and slow, obvious measures of them. */
#pragma once

#include "scene/base/memory.h"
#include "scene/draft.h"
#include "scene/scene.h"

typedef struct Triangle {
    Vec3 corners[3], normals[3];
} Triangle;

typedef ARRAY(Triangle) Triangles;

/* Appends a level of a piece, or its coarsest if it has fewer. Positions are mapped by `map` unless it is
 * NULL. */
void unpack_piece(const Scene *scene, uint32_t piece, uint32_t level, const Affine *map,
                  Triangles *triangles);
/* Level 0 of all of a node's own items, in the model's space. */
Triangles unpack_node(const Scene *scene, uint32_t node);
/* The triangles of a shape from tests/support/shapes.h, scaled and then moved, appended to a list. */
void triangles_add_shape(Triangles *triangles, int kind, int segments, Vec3 size, Vec3 center);
/* Adds them as one mesh without normals, and places that on a node so many times. */
void triangles_place(Draft *draft, uint32_t node, const Triangles *triangles, int times);
/* A scene with just that mesh, on the root. Frees the triangles. */
const Scene *triangles_build(Triangles *triangles, int times);

Vec3 triangle_facing(const Triangle *triangle);
double triangles_volume(const Triangles *triangles);
double triangles_distance(const Triangles *triangles, Vec3 point);
/* Whether each edge is run along equally often both ways. */
bool triangles_are_closed(const Triangles *triangles);
