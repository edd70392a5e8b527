/* Reduces the stack at each sample to what the live passes take: one opaque surface with its paint, and a
 * veil of all that lies over it (glass, ghosts, parts in front that something covers, glow and outlines). */
#pragma once

#include "render/frame/stack.h"

typedef struct Merged {
    Color *paint;   /* sRGB, with PaintFlags for alpha */
    Color *surface; /* the normal, with the finish for alpha */
    float *depths;  /* may be NULL */
    Color *veil;    /* sRGB, premultiplied */
} Merged;

/* `outlines` is as outlines_draw returns it, or NULL. */
void merge_stack(const Stack *stack, const Color *outlines, Rects rects, const Merged *merged);
