/* Has GL light the plotted samples of a pass. Most share their normal with others, so each is lit once. */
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

/* Each plotted sample in `strips` holds a normal, as three bytes from which 128 is taken, and the finish.
 * This replaces them by their light. It binds a framebuffer of its own. */
bool palette_light(Palette *palette, Gl *gl, LightCount lights, Rects strips, Surfaces *surfaces,
                   Error *error);
