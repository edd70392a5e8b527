/* Lights the samples that a pass has drawn. Most share their normal with others, so GL lights each normal
 * once. */
#pragma once

#include "render/geometry/surfaces.h"
#include "render/gl/gl.h"

/* What shaders/geometry/palette.frag reads of an entry. The last two matter only under local lights. */
typedef enum PaletteInput {
    PALETTE_NORMALS,
    PALETTE_PLACES,
    PALETTE_DEPTHS,
    PALETTE_INPUT_COUNT
} PaletteInput;

/* All zero is ready for use. It has nothing to free but what goes with its context. */
typedef struct Palette {
    Target inputs[PALETTE_INPUT_COUNT], lights;
} Palette;

/* The plane of lights comes with normals, as three bytes from which 128 is taken, and the finish. This
 * replaces them by their light. It binds a framebuffer of its own. */
bool palette_light(Palette *palette, Gl *gl, LightCount lights, Surfaces *surfaces, Error *error);
