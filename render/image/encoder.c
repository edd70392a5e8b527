#include "render/image/encoder.h"

#include <assert.h>

#include "render/image/codec.h"
#include "scene/base/memory.h"

enum {
    DEFAULT_LOSSY_QUALITY = 90
};

struct Encoder {
    EncoderDesc desc;
    const Codec *codec; /* NULL for raw pixels */
    void *state;
    Buffer raw;
    int rows;
};

static const Codec *choose_codec(const EncoderDesc *desc) {
    switch (desc->format) {
    case FORMAT_PNG:
        return desc->small ? &small_png_codec : &fast_png_codec;
    case FORMAT_JPEG:
        return &jpeg_codec;
    case FORMAT_WEBP:
        return &webp_codec;
    default:
        return NULL;
    }
}

Encoder *encoder_create(const EncoderDesc *desc) {
    assert(desc->width > 0 && desc->height > 0);
    Encoder *encoder = memory_zeroed(1, sizeof *encoder);
    encoder->desc = *desc;
    if (desc->lossy_quality == 0)
        encoder->desc.lossy_quality = DEFAULT_LOSSY_QUALITY;
    encoder->codec = choose_codec(desc);
    if (encoder->codec)
        encoder->state = encoder->codec->create(&encoder->desc);
    return encoder;
}

void encoder_add_rows(Encoder *encoder, const Color *pixels, int rows) {
    assert(rows >= 0 && encoder->rows + rows <= encoder->desc.height);
    if (encoder->codec)
        encoder->codec->add_rows(encoder->state, pixels, encoder->rows, rows);
    else
        buffer_append(&encoder->raw, pixels, sizeof *pixels * (size_t)rows * (size_t)encoder->desc.width);
    encoder->rows += rows;
}

bool encoder_finish(Encoder *encoder, Buffer *file, Error *error) {
    assert(encoder->rows == encoder->desc.height);
    if (encoder->codec)
        return encoder->codec->finish(encoder->state, file, error);
    if (file->bytes) {
        buffer_append(file, encoder->raw.bytes, encoder->raw.size);
    } else {
        *file = encoder->raw;
        encoder->raw = (Buffer){0};
    }
    return true;
}

void encoder_destroy(Encoder *encoder) {
    if (!encoder)
        return;
    if (encoder->codec)
        encoder->codec->destroy(encoder->state);
    buffer_free(&encoder->raw);
    free(encoder);
}

bool encoder_encode(const EncoderDesc *desc, const Color *pixels, Buffer *file, Error *error) {
    Encoder *encoder = encoder_create(desc);
    encoder_add_rows(encoder, pixels, desc->height);
    bool ok = encoder_finish(encoder, file, error);
    encoder_destroy(encoder);
    return ok;
}
