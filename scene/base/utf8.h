/* Checking UTF-8. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* The length of the well-formed character that starts `text`, or 0. Reads at most `size` bytes. */
size_t utf8_character_length(const char *text, size_t size);

bool utf8_is_valid(const char *text, size_t size);

/* Replaces each byte that is not part of a well-formed character by '?'. */
void utf8_mask_invalid(char *text);
