/* Walks over the triangles of one node, at full detail and in double precision. */
#pragma once

#include "scene/scene.h"

typedef struct SurfaceTriangle {
    Vec3 corners[3];
    uint32_t item;
    bool outward; /* the corners are known to run counter-clockwise, seen from outside a closed mesh */
} SurfaceTriangle;

typedef enum SurfaceItems {
    SURFACE_ALL,
    SURFACE_SOLID, /* those with ITEM_SOLID */
    SURFACE_OPEN   /* the others */
} SurfaceItems;

typedef struct SurfaceWalk {
    const Scene *scene;
    uint32_t node;
    Affine map; /* from the model's space to that of the boxes and corners below */
    SurfaceItems items;
    bool (*wants)(void *context, Box bounds); /* asked for each patch; NULL wants all */
    void (*visit)(void *context, const SurfaceTriangle *triangle);
    void *context;
} SurfaceWalk;

/* A vertex that triangles of one mesh share has the same bits in all of them. */
void surface_walk(const SurfaceWalk *walk);
