/* Lays the pixels that differ at the door of the parts that changed. A part whose marks are the same is never
 * blamed, so one that was only uncovered, shadowed or seen through new glass is not. */
#pragma once

#include "server/regression/changes.h"
#include "server/regression/comparison.h"

/* Patterns with * and ?. Each takes the parts that have it as their name, the name of a node above them, or
 * the start or end of their path. */
typedef struct Ignored {
    const char *const *patterns;
    size_t count;
} Ignored;

bool ignored_has(Ignored ignored, const MappedPart *part);

/* Fills in each change's `pixels` and `ignored`, and sorts the changes by falling pixels. It also revises the
 * comparison: what looked like antialiasing is a change where a changed part is, and what an ignored part
 * causes is PIXEL_IGNORED. */
void blame_assign(Changes *changes, Ignored ignored, Comparison *comparison);
