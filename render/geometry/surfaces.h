/* The nearest surface at each sample of a frame, as a geometry pass leaves it in memory. */
#pragma once

#include "render/region.h"

/* A surface id names an item of a layer, counting through the layers from 1. 0 is nothing. */
#define SURFACE_CAP 0x80000000U /* set on the cap of a cut through the item's node */

/* A depth to put in a sample before a pass: it hides everything, and the pass leaves the sample empty. */
#define DEPTH_SETTLED 1e-37F

/* A sample of any plane. */
typedef uint32_t __attribute__((may_alias)) Word;

typedef struct SurfaceOwner {
    uint32_t layer, item;
} SurfaceOwner;

/* A pass draws at most one of normals, triangles and lights. As in shaders/lib/ids.glsl. */
typedef enum SurfacePlanes {
    PLANE_IDS = 1,
    PLANE_NORMALS = 2,
    PLANE_TRIANGLES = 4,
    PLANE_LIGHTS = 8,
    PLANE_ALBEDO = 16
} SurfacePlanes;

/* Every plane is zero outside `covered`: whatever writes a sample adds it, since a pass may stop at any step.
 * Planes that were not asked for are NULL. */
typedef struct Surfaces {
    int width, height;
    unsigned planes; /* SurfacePlanes */
    float *depths;
    uint32_t *ids;
    Color
        *normals;  /* in view space and facing the viewer; 0 to 255 stands for -1 to 1. Alpha is the finish */
    Color *lights; /* as shaders/lib/lighting.glsl encodes it */
    uint32_t *triangles; /* see triangle_reference; on a cap, the number of its plane */
    Color *albedo;       /* texture times vertex colour, in sRGB */
    Region covered;
    Arena arena;
} Surfaces;

/* Makes `surfaces`, which may be all zero, empty. Keeps its memory if size and planes are as before. */
void surfaces_reset(Surfaces *surfaces, int width, int height, unsigned planes);
/* Makes the plane of normals the plane of lights, for the caller to overwrite. */
void surfaces_trade_normals(Surfaces *surfaces);
void surfaces_free(Surfaces *surfaces);
size_t surfaces_bytes(const Surfaces *surfaces);

/* Whether any layer has textures, vertex colours or masks, and so needs PLANE_ALBEDO. */
bool stage_is_painted(const Stage *stage);

/* The planes that colouring a stage needs, with `shading` either PLANE_NORMALS or PLANE_LIGHTS. */
static inline unsigned stage_planes(const Stage *stage, unsigned shading) {
    return PLANE_IDS | shading | (stage_is_painted(stage) ? PLANE_ALBEDO : 0);
}

/* Whichever of normals, lights and triangles it has; or NULL. */
static inline void *surfaces_details(const Surfaces *surfaces) {
    return surfaces->normals  ? (void *)surfaces->normals
           : surfaces->lights ? (void *)surfaces->lights
                              : surfaces->triangles;
}

/* Empties a sample of surfaces that have ids and lights. */
static inline void surfaces_erase(Surfaces *surfaces, size_t at) {
    surfaces->depths[at] = 0;
    surfaces->ids[at] = 0;
    surfaces->lights[at] = (Color){0};
    if (surfaces->albedo)
        surfaces->albedo[at] = (Color){0};
}

static inline uint32_t surface_id(const Stage *stage, uint32_t layer, uint32_t item) {
    for (uint32_t i = 0; i < layer; i++)
        item += stage->layers[i].scene->item_count;
    return item + 1;
}

static inline SurfaceOwner surface_owner(const Stage *stage, uint32_t id) {
    SurfaceOwner owner = {0, (id & ~SURFACE_CAP) - 1};
    while (owner.item >= stage->layers[owner.layer].scene->item_count)
        owner.item -= stage->layers[owner.layer++].scene->item_count;
    return owner;
}

static inline Part surface_part(const Stage *stage, uint32_t id) {
    if (!id)
        return (Part){0, NO_INDEX};
    SurfaceOwner owner = surface_owner(stage, id);
    return (Part){owner.layer, stage->layers[owner.layer].scene->items[owner.item].node};
}

/* A number for the part, from 1, that no part of any layer shares. */
static inline uint32_t part_key(Part part) {
    return part.node == NO_INDEX ? 0 : part.node * VIEW_MAX_LAYERS + part.layer + 1;
}

/* Names a primitive within an item's level: `patch` counts from the level's first. */
static inline uint32_t triangle_reference(uint32_t patch, uint32_t primitive) {
    return patch * PATCH_MAX_PRIMITIVES + primitive;
}
