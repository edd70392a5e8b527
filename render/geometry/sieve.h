/* Finds the few triangles of a patch that can change a sample. llvmpipe spends some hundred times longer on a
 * triangle than it takes to rule one out here.
 *
 * The two bulk steps come in AVX2 and in portable C, which give the same bits. */
#pragma once

#include "render/geometry/pyramid.h"

/* A sample's centre this close to a triangle may be covered, once the rasteriser has snapped the vertices. */
#define SIEVE_MARGIN (1.0F / 128)

typedef struct SieveSetup {
    float to_view[4][3]; /* three axes and the origin */
    float focal, center[2], near;
    bool orthographic;
    float facing;    /* a triangle whose area on the screen has this sign shows its back */
    bool backs;      /* keep those, in place of the others */
    bool keep_small; /* go by facing alone */
    Rect scissor;
} SieveSetup;

/* A patch's vertices in view space and on the screen. */
typedef struct Projected {
    _Alignas(32) float x[PATCH_MAX_VERTICES], y[PATCH_MAX_VERTICES], z[PATCH_MAX_VERTICES];
    _Alignas(32) float u[PATCH_MAX_VERTICES],
        v[PATCH_MAX_VERTICES]; /* sample centres are whole; NaN behind `near` */
} Projected;

typedef struct Sieve {
    void (*project)(const SieveSetup *setup, const PatchData *patch, int vertex_count, Projected *projected);
    /* Lists the triangles that face the right way and have a sample's centre in their bounds, and returns how
     * many. */
    int (*sift)(const SieveSetup *setup, const PatchData *patch, int triangle_count,
                const Projected *projected, uint8_t *kept);
} Sieve;

extern const Sieve sieve_portable;
/* NULL on a processor that lacks it. */
const Sieve *sieve_avx2(void);

static inline const Sieve *sieve_fastest(void) {
    const Sieve *avx2 = sieve_avx2();
    return avx2 ? avx2 : &sieve_portable;
}

/* Puts vertex `index` on the screen, from its place in view space. */
void sieve_place(const SieveSetup *setup, Projected *projected, int index);

static inline float least(float a, float b, float c) {
    return MIN(MIN(a, b), c);
}

static inline float greatest(float a, float b, float c) {
    return MAX(MAX(a, b), c);
}

/* Narrows a span of samples to those between three positions. Returns false when none is left. */
static inline bool span_narrow(float a, float b, float c, int *first, int *count) {
    float low = MAX(least(a, b, c) - SIEVE_MARGIN, (float)*first);
    float high = MIN(greatest(a, b, c) + SIEVE_MARGIN, (float)(*first + *count - 1));
    if (!(low <= high))
        return false;
    *first = (int)low + ((float)(int)low < low);
    *count = (int)high - *first + 1;
    return *count > 0;
}
