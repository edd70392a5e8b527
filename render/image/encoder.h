/* Writes a picture as a file, a strip of rows at a time, so that a large one need not be held whole.
 *
 *     encoder_create → encoder_add_rows until all are in → encoder_finish → encoder_destroy */
#pragma once

#include "render/view.h"
#include "scene/base/buffer.h"

typedef struct Encoder Encoder;

typedef struct EncoderDesc {
    int width, height;
    Format format;     /* FORMAT_RAW writes each pixel's four bytes as they are */
    bool alpha;        /* keep that channel; JPEG lays it over white */
    bool gray16;       /* PNG only: one 16-bit channel, with its high byte in `r` and its low byte in `g` */
    bool small;        /* spend time on fewer bytes */
    int lossy_quality; /* 1 to 100; WebP at 100 is lossless */
} EncoderDesc;

Encoder *encoder_create(const EncoderDesc *desc);
/* Takes any number of tightly packed rows, top first. How the rows are split does not change the file, and a
 * plain PNG is the one that bands_join gives. */
void encoder_add_rows(Encoder *encoder, const Color *pixels, int rows);
/* Appends the file. */
bool encoder_finish(Encoder *encoder, Buffer *file, Error *error);
/* Null-safe. */
void encoder_destroy(Encoder *encoder);

/* All of that, for a picture that is held whole. */
bool encoder_encode(const EncoderDesc *desc, const Color *pixels, Buffer *file, Error *error);
