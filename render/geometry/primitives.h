/* For assemble.c: adds the primitives of one item or cap to a batch, as far as they can show. */
#pragma once

#include "render/geometry/batch.h"
#include "render/geometry/sieve.h"

typedef struct Assembly {
    const Sight *sight;
    Batch *batch;
    SieveSetup setup;
    float normal_map[3][3]; /* to view space, at some scale and sign */
    uint32_t planes;        /* a bit for each clip plane that may cut it */
    uint32_t id;
    uint32_t finish; /* in the top byte */
    uint8_t lift;
    bool plotted; /* as far as its triangles are small */
} Assembly;

/* `number` counts from the first patch of its level. */
void assembly_add_patch(const Assembly *assembly, const Scene *scene, const ScenePiece *piece,
                        const ScenePatch *patch, uint32_t number);
/* Adds a triangle that comes from no patch, cut by those planes. */
void assembly_add_triangle(const Assembly *assembly, const Triangle *loose, uint32_t planes);
