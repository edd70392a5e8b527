/* The colour of each surface: its material under its node's look. */
#pragma once

#include "render/frame/take.h"

/* As in shaders/passes/shade.frag. */
typedef enum PaintFlags {
    PAINT_COVERED = 1,
    PAINT_UNLIT = 2,
    PAINT_FOREIGN = 4 /* the surface is not the base frame's, so the kept passes say nothing of it */
} PaintFlags;

typedef struct Paint {
    uint32_t id; /* of the surface */
    uint32_t part;
    const Look *look;
    Color color; /* sRGB; its alpha holds PaintFlags */
    Color glow;  /* sRGB, added to the lit colour; its alpha is 0 */
    float opacity;
    uint8_t finish;        /* metallic in the high three bits, roughness in the low five */
    float own[3], tint[3]; /* linear: the colour is `own` times a texture, plus `tint` */
} Paint;

/* Works paints out as they are met, and remembers the latest. For one thread. */
typedef struct Painter {
    const Take *take;
    bool shown; /* with the highlight */
    Paint recent[256];
} Painter;

void painter_init(Painter *painter, const Take *take, bool shown);
void painter_fill(const Painter *painter, uint32_t id, Paint *paint);

/* `id` is not 0. The result lasts until the next call. */
static inline const Paint *painter_find(Painter *painter, uint32_t id) {
    Paint *paint = &painter->recent[id % COUNT_OF(painter->recent)];
    if (paint->id != id)
        painter_fill(painter, id, paint);
    return paint;
}

/* The paint's colour where the surface has that texture or vertex colour. */
Color paint_over(const Paint *paint, Color albedo);

static inline const Look *surface_look(const Stage *stage, bool shown, Part part) {
    return appearance_look(shown ? &stage->layers[part.layer].shown : &stage->layers[part.layer].base,
                           part.node);
}
