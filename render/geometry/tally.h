/* How much some passes drew. */
#pragma once

#include "render/stage/stage.h"

typedef struct Tally {
    uint8_t *sectors; /* 1 for each that was drawn from, through all the layers */
    uint32_t sector_count;
    uint64_t triangles;
} Tally;

static inline Tally tally_make(const Stage *stage, Arena *arena) {
    Tally tally = {0};
    for (size_t i = 0; i < stage->layer_count; i++)
        tally.sector_count += stage->layers[i].scene->sector_count;
    tally.sectors = ARENA_NEW(arena, uint8_t, tally.sector_count);
    return tally;
}

static inline void tally_add_item(Tally *tally, const Stage *stage, uint32_t layer, uint32_t item) {
    uint32_t sector = stage->layers[layer].scene->item_sectors[item];
    for (uint32_t i = 0; i < layer; i++)
        sector += stage->layers[i].scene->sector_count;
    tally->sectors[sector] = 1;
}

static inline void tally_join(Tally *tally, const Tally *other) {
    for (uint32_t i = 0; i < tally->sector_count; i++)
        tally->sectors[i] |= other->sectors[i];
    tally->triangles += other->triangles;
}

static inline uint32_t tally_sectors(const Tally *tally) {
    uint32_t drawn = 0;
    for (uint32_t i = 0; i < tally->sector_count; i++)
        drawn += tally->sectors[i];
    return drawn;
}
