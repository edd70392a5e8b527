/* Checking and writing UTF-8. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "scene/base/buffer.h"

/* The length of the well-formed character that starts `text`, or 0. Reads at most `size` bytes. */
size_t utf8_character_length(const char *text, size_t size);

bool utf8_is_valid(const char *text, size_t size);

/* Replaces each byte that is not part of a well-formed character by '?'. */
void utf8_mask_invalid(char *text);

/* A number that is no character becomes U+FFFD. */
void utf8_append_character(Buffer *buffer, uint32_t code);
/* Appends `text`, reading each byte that is not part of a well-formed character as Windows-1252. */
void utf8_append_mended(Buffer *buffer, const char *text, size_t size);
