/* The highlight pass: draws the parts that are in front, visiting only the sectors and clusters that hold
 * them. Where the base frame already shows such a part, there is nothing to add: the result is empty there,
 * and triangles that cover only such samples are not drawn. */
#pragma once

#include "render/frame/stack.h"

/* Sets stack->front for the stack's appearance. Adds to `changed` every sample that those parts cover, and
 * with stack->shown every one at which any highlighted part may lie. */
bool front_draw(Job *job, Stack *stack, Region *changed, Arena *arena);
