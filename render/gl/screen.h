/* What every draw in a context shares: the uniform blocks, and a way to run a shader over rectangles. */
#pragma once

#include <epoxy/gl.h>

#include "render/lens.h"
#include "scene/base/buffer.h"

/* The bindings of the blocks in shaders/lib/. */
typedef enum Block {
    BLOCK_LENS,
    BLOCK_SETTING,
    BLOCK_SHADOW_FACES,
    BLOCK_COUNT
} Block;

typedef struct Screen {
    GLuint blocks[BLOCK_COUNT];
    GLuint rect_array, rect_buffer;
    Buffer setting; /* a copy of that block, for another context to take over */
} Screen;

void screen_init(Screen *screen);
void screen_set_block(Screen *screen, Block block, const void *bytes, size_t size);
void screen_set_lens(Screen *screen, const Lens *lens);
/* Draws with the current program, whose vertex shader is rects.vert, in the frame of the current lens. */
void screen_draw_rects(const Screen *screen, Rects rects);
