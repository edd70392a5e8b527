#include "scene/base/utf8.h"

#include <stdint.h>
#include <string.h>

size_t utf8_character_length(const char *text, size_t size) {
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    const uint8_t *bytes = (const uint8_t *)text;
    if (size == 0 || bytes[0] < 0x80)
        return size ? 1 : 0;
    size_t length = bytes[0] >= 0xf0 ? 4 : bytes[0] >= 0xe0 ? 3 : 2;
    if (bytes[0] < 0xc0 || bytes[0] > 0xf4 || length > size)
        return 0;
    uint32_t code = bytes[0] & (0x7fU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | (bytes[i] & 0x3fU);
    }
    bool surrogate = code >= 0xd800 && code <= 0xdfff;
    return code < smallest[length] || code > 0x10ffff || surrogate ? 0 : length;
}

bool utf8_is_valid(const char *text, size_t size) {
    for (size_t at = 0, length = 0; at < size; at += length) {
        length = (uint8_t)text[at] < 0x80 ? 1 : utf8_character_length(text + at, size - at);
        if (length == 0)
            return false;
    }
    return true;
}

void utf8_mask_invalid(char *text) {
    for (size_t at = 0, size = strlen(text); at < size;) {
        size_t length = utf8_character_length(text + at, size - at);
        if (length == 0)
            text[at++] = '?';
        at += length;
    }
}

void utf8_append_character(Buffer *buffer, uint32_t code) {
    static const uint8_t first_marks[] = {0, 0, 0xc0, 0xe0, 0xf0};
    if (code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff))
        code = 0xfffd;
    size_t length = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    uint8_t *bytes = buffer_extend(buffer, length);
    for (size_t i = length - 1; i > 0; i--, code >>= 6)
        bytes[i] = (uint8_t)(0x80 | (code & 0x3f));
    bytes[0] = (uint8_t)(first_marks[length] | code);
}

static uint32_t from_windows_1252(uint8_t byte) {
    static const uint16_t from_0x80[] = {0x20ac, 0x0081, 0x201a, 0x0192, 0x201e, 0x2026, 0x2020, 0x2021,
                                         0x02c6, 0x2030, 0x0160, 0x2039, 0x0152, 0x008d, 0x017d, 0x008f,
                                         0x0090, 0x2018, 0x2019, 0x201c, 0x201d, 0x2022, 0x2013, 0x2014,
                                         0x02dc, 0x2122, 0x0161, 0x203a, 0x0153, 0x009d, 0x017e, 0x0178};
    return byte < 0xa0 ? from_0x80[byte - 0x80] : byte;
}

void utf8_append_mended(Buffer *buffer, const char *text, size_t size) {
    size_t copied = 0;
    for (size_t at = 0; at < size;) {
        size_t length = utf8_character_length(text + at, size - at);
        at += length;
        if (length == 0) {
            buffer_append(buffer, text + copied, at - copied);
            utf8_append_character(buffer, from_windows_1252((uint8_t)text[at]));
            copied = ++at;
        }
    }
    buffer_append(buffer, text + copied, size - copied);
}
