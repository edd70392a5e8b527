#include "render/stage/pattern.h"

#include <locale.h>
#include <pthread.h>
#include <string.h>
#include <wctype.h>

#include "scene/base/utf8.h"

/* The process's own locale may know only ASCII. */
static locale_t unicode_locale;

static void open_unicode_locale(void) {
    unicode_locale = newlocale(LC_CTYPE_MASK, "C.UTF-8", NULL);
}

static uint32_t fold_beyond_ascii(uint32_t code) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, open_unicode_locale);
    /* By way of the capital, so that letters with two small forms, such as sigma, meet. */
    return unicode_locale ? towlower_l(towupper_l(code, unicode_locale), unicode_locale) : code;
}

static uint32_t take_long_character(const char **text, LetterCase letter_case) {
    const uint8_t *bytes = (const uint8_t *)*text;
    size_t length = utf8_character_length(*text, strnlen(*text, 4));
    uint32_t code = length ? bytes[0] & (0x7fU >> length) : bytes[0];
    for (size_t i = 1; i < length; i++)
        code = code << 6 | (bytes[i] & 0x3fU);
    *text += length ? length : 1;
    return letter_case == CASE_IGNORED ? fold_beyond_ascii(code) : code;
}

/* Steps over a character, and returns its code. */
static inline uint32_t take_character(const char **text, LetterCase letter_case) {
    uint32_t byte = (uint8_t)(*text)[0];
    if (byte >= 0x80)
        return take_long_character(text, letter_case);
    ++*text;
    return letter_case == CASE_IGNORED && byte >= 'A' && byte <= 'Z' ? byte - 'A' + 'a' : byte;
}

bool pattern_matches(const char *pattern, size_t size, const char *text, LetterCase letter_case) {
    const char *end = pattern + size;
    /* Only the latest star ever needs to take more text. */
    const char *after_star = NULL, *star_text = NULL;
    while (*text) {
        if (pattern < end && *pattern == '*') {
            after_star = ++pattern;
            star_text = text;
            continue;
        }
        if (pattern < end) {
            uint32_t wanted = take_character(&pattern, letter_case);
            if (take_character(&text, letter_case) == wanted || wanted == '?')
                continue;
        }
        if (!after_star)
            return false;
        take_character(&star_text, CASE_EXACT);
        pattern = after_star;
        text = star_text;
    }
    while (pattern < end && *pattern == '*')
        pattern++;
    return pattern >= end;
}

bool pattern_has_wildcards(const char *pattern) {
    return strpbrk(pattern, "*?") != NULL;
}

uint32_t text_hash_ignoring_case(const char *text) {
    uint64_t hash = 0;
    while (*text)
        hash = (hash ^ hash >> 29 ^ take_character(&text, CASE_IGNORED)) * 0x9e3779b97f4a7c15U;
    return (uint32_t)(hash >> 32);
}
