/* Puts a stack together in colour, as far as it has changed: outlines, the merge, the live passes and FXAA.
 */
#pragma once

#include "render/frame/stack.h"

/* A frame in premultiplied sRGB. */
typedef struct Composed {
    Color *samples;
    Color *unsmoothed; /* before FXAA; NULL without it */
} Composed;

/* The samples whose colour may differ when the surfaces or paints in `changed` do. */
Region compose_reach(const Stack *stack, const Region *changed, Arena *arena);

/* Writes the samples in `redrawn`, which is that region, and leaves the others as they are. Without `under`,
 * both planes of `result` must hold the background. With it, result->samples must hold a copy of its samples,
 * and the other plane is scratch memory. */
bool compose(Job *job, const Stack *stack, const Region *changed, const Region *redrawn,
             const Composed *under, Composed result, Arena *arena);
