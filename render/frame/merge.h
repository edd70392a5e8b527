/* Paints the stack at each sample and lays it together: background, opaque surface, glass and ghosts, parts
 * in front, outlines. Layers are blended in sRGB, as a browser blends, so that a picture with a transparent
 * background looks the same on a page as one drawn on the page's colour. */
#pragma once

#include "render/frame/stack.h"

/* Writes premultiplied sRGB. `outlines` is as outlines_draw returns it, or NULL. */
void merge_stack(const Stack *stack, const Color *outlines, Rects spans, Color *colors);
