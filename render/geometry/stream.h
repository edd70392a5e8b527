/* Hands batches to GL through one small vertex buffer. No scene is ever copied into GL whole. */
#pragma once

#include "render/geometry/batch.h"
#include "render/gl/gl.h"

/* All zero is ready for use. */
typedef struct Stream {
    GLuint vertex_array, buffer;
    size_t unflushed; /* triangles */
    bool painted;     /* the program takes a texture and a cutoff */
    const Material *material;
} Stream;

/* Call it with a program of geometry/triangle.vert current. */
void stream_begin(Stream *stream, Gl *gl, bool painted);
/* Draws the batch's triangles from `first` up to `end`. */
void stream_draw(Stream *stream, Gl *gl, const Batch *batch, size_t first, size_t end);
void stream_end(Stream *stream, Gl *gl);
