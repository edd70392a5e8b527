/* Colours and materials as the readers of several formats need them. */
#pragma once

#include <string.h>

#include "scene/base/arena.h"
#include "scene/draft.h"

/* A fraction from 0 to 1 as a colour's byte, with no transfer function. */
static inline uint8_t color_level(double fraction) {
    return (uint8_t)lround(fmin(fmax(fraction, 0), 1) * 255);
}

/* The default material's, for the vertices that a coloured mesh leaves out. */
static inline Color color_unpainted(void) {
    uint8_t grey = color_from_linear(material_default().color[0]);
    return (Color){grey, grey, grey, UINT8_MAX};
}

static inline bool colors_are_alike(const Color *colors, size_t count) {
    return count < 2 || memcmp(colors, colors + 1, (count - 1) * sizeof *colors) == 0;
}

static inline Material material_of_color(Color color) {
    Material material = material_default();
    material.color[0] = color_to_linear(color.r);
    material.color[1] = color_to_linear(color.g);
    material.color[2] = color_to_linear(color.b);
    material.color[3] = (float)color.a / UINT8_MAX;
    material.alpha_mode = color.a < UINT8_MAX ? ALPHA_BLEND : ALPHA_OPAQUE;
    return material;
}

/* For geometry that brings its colour in its vertices or its texture. */
static inline Material material_white(void) {
    Material material = material_default();
    material.color[0] = material.color[1] = material.color[2] = 1;
    return material;
}

/* Gives each corner of an indexed mesh a vertex of its own, in the colour that `colors` has for it. */
static inline DraftMesh paint_corners(const DraftMesh *mesh, const Color *colors, Arena *arena) {
    float *positions = ARENA_NEW(arena, float, 3 * mesh->index_count);
    for (size_t i = 0; i < 3 * mesh->index_count; i++)
        positions[i] = mesh->positions[3 * (size_t)mesh->indices[i / 3] + i % 3];
    return (DraftMesh){.topology = mesh->topology,
                       .vertex_count = (uint32_t)mesh->index_count,
                       .positions = positions,
                       .colors = colors};
}
