/* Triangles on their way to GL: in view space, in drawing order, and cut by the clip planes. */
#pragma once

#include "render/geometry/dashes.h"
#include "render/geometry/pass.h"

/* As shaders/geometry/triangle.vert reads it. */
typedef struct Vertex {
    float position[3];
    float nearest; /* the least depth of the whole triangle */
    int8_t normal[3];
    uint8_t lift;      /* among coplanar faces, the higher one shows */
    uint32_t id;       /* a surface id; 0 makes GL drop the triangle */
    uint32_t triangle; /* its reference, with the material's finish in the top byte */
    Color color;
    float uv[2];
} Vertex;

typedef struct Triangle {
    Vertex corners[3];
} Triangle;

/* From triangle `first` on, this material's texture and mask apply. NULL is neither. */
typedef struct MaterialChange {
    size_t first;
    const Scene *scene;
    const Material *material;
} MaterialChange;

typedef struct Batch {
    ARRAY(Triangle) triangles;
    ARRAY(Rect) rects; /* beside `triangles`: the samples that each may cover */
    ARRAY(MaterialChange) changes;
    Dashes dashes; /* of the triangles that were plotted instead */
} Batch;

void batch_clear(Batch *batch);
void batch_free(Batch *batch);
void batch_set_material(Batch *batch, const Scene *scene, const Material *material);

/* Adds a triangle for the caller to fill. */
static inline Triangle *batch_extend(Batch *batch, Rect rect) {
    if (batch->triangles.count == batch->triangles.capacity) {
        ARRAY_RESERVE(batch->triangles, batch->triangles.count + 1);
        ARRAY_RESERVE(batch->rects, batch->triangles.capacity);
    }
    batch->rects.items[batch->rects.count++] = rect;
    return &batch->triangles.items[batch->triangles.count++];
}

/* Replaces the last triangle by what is left of it. Bit i of `planes` stands for the sight's plane i. */
void batch_clip_last(Batch *batch, const Sight *sight, uint32_t planes);

static inline Vec3 vertex_position(const Vertex *vertex) {
    return vec3_from_floats(vertex->position);
}

static inline void vertex_set_position(Vertex *vertex, Vec3 position) {
    for (int i = 0; i < 3; i++)
        vertex->position[i] = (float)position.at[i];
}

/* Cuts the segment from `a` to `b` to the side of the plane that is kept. Returns false if nothing is left.
 */
bool segment_clip(Vertex *a, Vertex *b, Plane plane);
