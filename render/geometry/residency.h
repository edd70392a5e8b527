/* Keeps the geometry of a scene that is larger than the memory budget within it. Geometry is read from the
 * mapped file as passes come to it; whenever they have read a budget's worth, all of it is given back to the
 * system. */
#pragma once

#include <stdatomic.h>

#include "render/geometry/pass.h"

/* Shared by an engine's renderers. */
typedef struct Residency {
    size_t budget;
    atomic_size_t bytes_read; /* since the last time that they were given back; an estimate */
} Residency;

/* Tells that these items have been drawn. */
void residency_note(Residency *residency, const Stage *stage, const Draw *draws, size_t count);
