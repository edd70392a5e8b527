/* The state of one context that geometry passes and screen passes both use. */
#pragma once

#include "render/gl/programs.h"
#include "render/gl/screen.h"
#include "render/gl/target.h"
#include "render/gl/textures.h"

typedef struct Gl {
    Programs programs;
    Screen screen;
    Textures textures;
} Gl;

/* Both are called with the context current. */
void gl_init(Gl *gl, const Library *library, size_t memory_budget);
void gl_free(Gl *gl);
/* Takes the current context's error, and returns whether there was none and the work went `ok`. */
bool gl_check(bool ok, Error *error);
