/* The framebuffer that triangles are drawn into, and the way back from it to memory.
 *
 *     canvas_begin → draws, each added to `unread`, with canvas_read_depths between them → canvas_finish */
#pragma once

#include "render/geometry/surfaces.h"
#include "render/gl/gl.h"

/* All zero is ready for use. Between passes only the depth is cleared, and only where it was written. */
typedef struct Canvas {
    Target depths, ids, details, albedo;
    GLuint framebuffer;
    bool orthographic;
    Region soiled, unread; /* what was drawn over before, and since, the depths were last read */
    Arena arena;
} Canvas;

/* Binds the canvas, empty, with a colour attachment for each of `planes`, and the depth test on. */
bool canvas_begin(Canvas *canvas, Gl *gl, const Lens *lens, unsigned planes, Error *error);
/* Binds it again, as it is. */
void canvas_bind(const Canvas *canvas);
/* Takes the depths that are nearer than those in `surfaces`, and adds where it looked to `changed`. */
void canvas_read_depths(Canvas *canvas, const Lens *lens, Surfaces *surfaces, Region *changed, Arena *arena);
/* Reads the other planes, once the depths are all read, and narrows surfaces->covered to the cells that hold
 * something. */
void canvas_finish(const Canvas *canvas, Surfaces *surfaces, Arena *arena);
void canvas_free(Canvas *canvas);

/* The depth in view space for one that GL stored. It undoes shaders/lib/projection.glsl. */
static inline float depth_from_stored(float stored, bool orthographic, float near, float far) {
    float divisor = stored > 0 ? stored : INFINITY;
    return orthographic ? (stored < 1 ? stored : 0) * far : near / divisor;
}
