/* From a frame's finished samples to the pixels of a file. */
#pragma once

#include "render/image/bands.h"
#include "render/region.h"

typedef struct Developed {
    const Color *samples; /* sRGB, premultiplied */
    int width, height;    /* in pixels */
    int side;             /* samples along a pixel's side */
    bool alpha;           /* without it, they are opaque whatever their alpha says */
} Developed;

static inline size_t developed_band_count(const Developed *developed) {
    return (size_t)(developed->height + BAND_ROWS - 1) / BAND_ROWS;
}

/* Averages the samples of a rectangle of pixels, and writes them with straight alpha. */
void developed_read(const Developed *developed, Rect rect, Color *pixels, int stride);
/* Encodes the bands for which `wanted` is set, or all if that is NULL. */
void developed_encode(const Developed *developed, const bool *wanted, Band *bands);
/* Appends a PNG made of `bands`, but for the `changed` ones, which are encoded from the samples. */
void developed_write_png(const Developed *developed, const Band *bands, const bool *changed, Buffer *file);
