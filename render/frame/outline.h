/* Outlines round what is seen of outlined parts. A line lies outside its parts, so that a small one is not
 * lost under it; where two outlined groups touch, each has its own line on its own side. */
#pragma once

#include "render/frame/stack.h"

/* Returns a plane that is valid in `wanted`, with a premultiplied colour where a line is and zero elsewhere.
 * Outlined parts are looked for in `sources`. */
const Color *outlines_draw(const Job *job, const Stack *stack, const Region *sources, const Region *wanted,
                           Arena *arena);
