/* Fast PNG. Rows are filtered and deflated in bands that do not depend on one another, so that bands can be
 * made in parallel, and the unchanged ones of an earlier picture used again. */
#pragma once

#include <stdbool.h>

#include "scene/base/buffer.h"
#include "scene/base/color.h"

enum {
    BAND_ROWS = 16 /* in each band but the last */
};

typedef struct Band {
    Buffer chunk; /* a whole IDAT chunk */
    uint32_t adler;
    size_t raw_size;
} Band;

/* Encodes `rows` tightly packed rows; without `alpha` that channel is dropped. Thread-safe, and the same
 * pixels always give the same bytes. */
Band band_encode(const Color *pixels, int width, int rows, bool alpha);
void band_free(Band *band);

/* Appends the PNG file that has these bands, top first. */
void bands_join(const Band *bands, int width, int height, bool alpha, Buffer *file);
