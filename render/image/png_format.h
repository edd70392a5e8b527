/* The parts of a PNG file that the fast and the small encoder share. */
#pragma once

#include "render/image/bands.h"

/* Each has the value of its bytes a pixel. */
typedef enum PngLayout {
    LAYOUT_GRAY16 = 2,
    LAYOUT_RGB = 3,
    LAYOUT_RGBA = 4
} PngLayout;

typedef enum PngFilter {
    FILTER_NONE,
    FILTER_SUB,
    FILTER_UP,
    FILTER_AVERAGE,
    FILTER_PAETH,
    FILTER_COUNT
} PngFilter;

typedef struct PngShape {
    int width, height;
    PngLayout layout;
} PngShape;

/* With the byte that names its filter. */
static inline size_t png_row_size(PngShape shape) {
    return 1 + (size_t)shape.width * shape.layout;
}

/* The signature and the header chunk. */
void png_append_start(Buffer *file, PngShape shape);
void png_append_chunk(Buffer *file, const char type[4], const void *bytes, size_t size);

/* band_encode and bands_join, for any layout. A band's shape has its own height. */
Band band_encode_as(const Color *pixels, PngShape shape);
void bands_join_as(const Band *bands, PngShape shape, Buffer *file);
