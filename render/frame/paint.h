/* The colour of each surface: its material under its node's look, and that under the light that falls on it.
 * This is all that a new highlight or style changes, and it is several times quicker here than as a pass on
 * llvmpipe. */
#pragma once

#include "render/frame/take.h"

enum {
    PAINTER_MEMORY = 1024
};

typedef struct Paint {
    uint32_t part;
    const Look *look;
    float own[3], tint[3]; /* linear: the albedo is `own` times a texture, plus `tint` */
    float glow[3];
    float opacity;
    bool unlit;
} Paint;

/* Works paints out as they are met, and remembers the latest. For one thread. */
typedef struct Painter {
    const Take *take;
    bool shown;                   /* with the highlight */
    uint32_t ids[PAINTER_MEMORY]; /* beside `recent` */
    Paint recent[PAINTER_MEMORY];
} Painter;

void painter_init(Painter *painter, const Take *take, bool shown);
void painter_fill(const Painter *painter, uint32_t id, Paint *paint);

/* `id` is not 0. The result lasts until the next call. */
static inline const Paint *painter_find(Painter *painter, uint32_t id) {
    size_t slot = id % PAINTER_MEMORY;
    if (painter->ids[slot] != id)
        painter_fill(painter, painter->ids[slot] = id, &painter->recent[slot]);
    return &painter->recent[slot];
}

/* Opaque, tone-mapped sRGB. `light` is as shaders/lib/lighting.glsl encodes it; `texel` is in sRGB. */
Color paint_lit(const Paint *paint, Color light, Color texel);
/* The same for `count` samples from `at` on, with `backdrop`, under the ground's shadow, where there is
 * nothing. */
void painter_paint_row(Painter *painter, const Surfaces *surfaces, size_t at, int count, Color backdrop,
                       Color *row);

/* Mixes a colour into the paint, before lighting. */
void paint_add_tint(Paint *paint, Color color, float share);

static inline const Look *surface_look(const Stage *stage, bool shown, Part part) {
    return appearance_look(shown ? &stage->layers[part.layer].shown : &stage->layers[part.layer].base,
                           part.node);
}

/* Looks up the looks of surfaces, for loops that meet the same few again and again. Start it with zero
 * entries. */
typedef struct LookFinder {
    const Stage *stage;
    bool shown;
    struct {
        uint32_t id, layer;
        const Look *look;
    } recent[256];
} LookFinder;

/* `id` is not 0. `layer` may be NULL. */
static inline const Look *look_find(LookFinder *finder, uint32_t id, uint32_t *layer) {
    size_t slot = id % COUNT_OF(finder->recent);
    if (finder->recent[slot].id != id) {
        Part part = surface_part(finder->stage, id);
        finder->recent[slot].id = id;
        finder->recent[slot].layer = part.layer;
        finder->recent[slot].look = surface_look(finder->stage, finder->shown, part);
    }
    if (layer)
        *layer = finder->recent[slot].layer;
    return finder->recent[slot].look;
}
