/* The see-through surfaces at each sample, nearest first. GL appends fragments in whatever order it draws
 * them, and they are sorted here, so the drawing order never shows. */
#pragma once

#include <pthread.h>

#include "render/geometry/surfaces.h"
#include "render/gl/gl.h"

enum {
    GLASS_MAX_LAYERS = 16 /* at one sample; those behind them are left out */
};

typedef struct GlassFragment {
    float depth;
    uint32_t id;
    Color light, albedo; /* as in Surfaces */
    uint32_t next;       /* the fragment behind it; 0 ends the list */
} GlassFragment;

/* All zero, but for the lock, is no glass. */
typedef struct Glass {
    uint32_t *first; /* a plane of indices into `fragments`; NULL while there are none */
    ARRAY(GlassFragment) fragments;
    Region covered;
    Arena arena;
    pthread_mutex_t filling;
} Glass;

/* The buffer that GL appends to. All zero is ready for use. */
typedef struct GlassTray {
    GLuint buffer;
    size_t capacity; /* in fragments: at least a frame's worth, so that any one triangle fits */
} GlassTray;

void glass_tray_bind(GlassTray *tray, const Lens *lens);
/* Empties the tray into `glass`, without what `opaque` hides. Several threads may fill one `glass`. */
void glass_tray_drain(const GlassTray *tray, const Lens *lens, const Surfaces *opaque, Glass *glass);

size_t glass_bytes(const Glass *glass);
void glass_free(Glass *glass);

/* Whether a see-through surface lies clear in front of an opaque depth. One in the same plane does not. */
static inline bool lies_in_front(float depth, float opaque) {
    return opaque == 0 || depth < opaque * (1 - 2e-6F);
}
