/* Turns pixels into the bytes of a PNG row, with vector code where the processor has it. */
#pragma once

#include "render/image/png_format.h"

enum {
    ROW_SLACK = 32 /* bytes past a row's end that may be overwritten */
};

/* Writes the layout's channels of each pixel, less those of `reference` unless that is NULL. */
void row_pack(uint8_t *row, const Color *pixels, const Color *reference, size_t count, PngLayout layout);
