/* The file formats behind an Encoder. Each takes rows as encoder_add_rows does. */
#pragma once

#include "render/image/encoder.h"
#include "render/image/png_format.h"

typedef struct Codec {
    void *(*create)(const EncoderDesc *desc);
    /* `first` is the number of rows so far. */
    void (*add_rows)(void *state, const Color *pixels, int first, int rows);
    bool (*finish)(void *state, Buffer *file, Error *error);
    void (*destroy)(void *state);
} Codec;

extern const Codec fast_png_codec, small_png_codec, jpeg_codec, webp_codec;

static inline PngShape encoder_png_shape(const EncoderDesc *desc) {
    PngLayout in_color = desc->alpha ? LAYOUT_RGBA : LAYOUT_RGB;
    return (PngShape){desc->width, desc->height, desc->gray16 ? LAYOUT_GRAY16 : in_color};
}
