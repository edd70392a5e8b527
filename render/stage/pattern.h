/* Patterns over UTF-8 text, in which * stands for any run of characters and ? for one. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum LetterCase {
    CASE_EXACT,
    CASE_IGNORED
} LetterCase;

/* Whether the first `size` bytes of `pattern` match all of `text`. At worst it takes the product of their
 * lengths. */
bool pattern_matches(const char *pattern, size_t size, const char *text, LetterCase letter_case);
bool pattern_has_wildcards(const char *pattern);
/* Equal for texts that differ only in case. */
uint32_t text_hash_ignoring_case(const char *text);
