/* Compares two pictures by how different each pixel looks, and tells antialiasing from real change. */
#pragma once

#include "render/image/reader.h"
#include "scene/base/buffer.h"

typedef struct Tolerance {
    double levels;  /* how far a pixel may be off, in 8-bit levels of brightness and hue together */
    double pixels;  /* how many may be further off, */
    double percent; /* or what share of the picture, whichever is more */
} Tolerance;

/* Passes the 3 levels by which llvmpipe differs between processors, and catches a part of a dozen pixels. */
#define DEFAULT_TOLERANCE ((Tolerance){.levels = 5, .pixels = 4})

typedef enum PixelState {
    PIXEL_SAME,
    PIXEL_EDGE, /* it differs, but only as an edge does when it is smoothed or sampled differently */
    PIXEL_CHANGED,
    PIXEL_IGNORED /* it differs because of a part that is ignored */
} PixelState;

/* Large enough for both pictures. A pixel that only one of them has is changed. */
typedef struct Comparison {
    int width, height;
    uint8_t *states; /* PixelState */
    bool same_size;
} Comparison;

Comparison comparison_make(const Image *before, const Image *after, double levels);
void comparison_free(Comparison *comparison);

size_t comparison_count(const Comparison *comparison, PixelState state);
/* The changed pixels that may pass. */
size_t comparison_allowance(const Comparison *comparison, Tolerance tolerance);
bool comparison_passes(const Comparison *comparison, Tolerance tolerance);

/* Appends a PNG of `after`, faded, with changed pixels in red, edges in yellow and ignored ones in blue. */
bool comparison_write_png(const Comparison *comparison, const Image *after, Buffer *file, Error *error);
