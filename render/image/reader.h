/* Reads a PNG of any colour type and depth as 8-bit RGBA. Levels are taken as they are stored, whatever gamma
 * or profile the file names. */
#pragma once

#include <stddef.h>

#include "scene/base/color.h"
#include "scene/base/error.h"

typedef struct Image {
    int width, height;
    Color *pixels; /* top row first */
} Image;

/* `name` is for messages. On failure the image is empty. */
bool image_decode_png(const void *bytes, size_t size, const char *name, Image *image, Error *error);
bool image_read_png(const char *path, Image *image, Error *error);
void image_free(Image *image);

static inline size_t image_pixel_count(const Image *image) {
    return (size_t)image->width * (size_t)image->height;
}

static inline Color image_at(const Image *image, int x, int y) {
    return image->pixels[(size_t)y * (size_t)image->width + (size_t)x];
}
