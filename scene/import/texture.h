/* Turns PNG, JPEG and WebP files into a draft's textures. */
#pragma once

#include "scene/import/reader.h"

/* The functions here fail only past a limit. A picture that is missing or cannot be decoded gives a warning,
 * and NULL pixels. The caller frees the pixels, or hands them to texture_add. */
bool texture_decode(const Reader *reader, const SourceFile *file, DraftTexture *texture);
/* For a picture whose file could not be read, with the cause in the reader's error. */
bool texture_miss(const Reader *reader, DraftTexture *texture);

/* Frees the pixels. Returns the draft's handle, or NO_INDEX for a texture without any. */
uint32_t texture_add(const Reader *reader, DraftTexture *texture);
