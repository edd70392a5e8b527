/* Draws one tile in colour, from as much of the view cache as still holds:
 *
 *     base frame (geometry) → base picture (colours, and its PNG bands) → the highlight, laid over a copy
 *
 * Each step works only on the part of the frame that it changes; on the reference path, on all of it. */
#pragma once

#include "render/frame/develop.h"
#include "render/frame/take.h"

typedef struct Tile {
    Developed developed; /* when banded, its samples are valid only in the changed bands */
    const Band *bands;   /* of the base picture, when banded */
    bool *changed_bands;
    CacheEntry *frame, *picture;
    Arena arena;
} Tile;

/* `banded` asks for the bands of a PNG of the whole window. Release the tile either way, before the
 * renderer's next. */
bool tile_draw(Job *job, const Take *take, Rect window, bool banded, Tile *tile);
void tile_release(Tile *tile);
