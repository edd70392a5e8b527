/* The base frame: all that geometry decides in one frame, whatever colours are laid on it later. It is
 * immutable once drawn, and lives in the view cache, where any renderer may find it. */
#pragma once

#include "render/frame/take.h"

typedef struct BaseFrame {
    Surfaces opaque; /* with ids and lights, as the ghosts */
    Surfaces ghosts; /* the nearest ones; without planes if there are none */
    Glass glass;
    Region covered; /* by any of the three */
    const void
        *kept[PIPELINE_MAX_TARGETS]; /* a plane for each target that geometry decides and live passes read */
    Tally tally;
    size_t bytes;
    Arena arena;
} BaseFrame;

/* Finds the frame's BaseFrame or draws it, and returns its held entry, or NULL. */
CacheEntry *base_frame_obtain(Job *job, const Frame *frame);
