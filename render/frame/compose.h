/* Puts a stack together in colour, as far as it has changed: outlines, the merge, and the live passes. */
#pragma once

#include "render/frame/stack.h"

/* The samples whose colour may differ when the surfaces or paints in `changed` do. */
Region compose_reach(const Stack *stack, const Region *changed, Arena *arena);
/* Writes the samples in `redrawn`, which is that region, and leaves the others as they are. */
bool compose(Job *job, const Stack *stack, const Region *changed, const Region *redrawn, Color *samples,
             Arena *arena);
