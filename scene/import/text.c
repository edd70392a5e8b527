#include "scene/import/text.h"

#include <ctype.h>
#include <nettle/base64.h>

#include "scene/base/memory.h"
#include "scene/base/utf8.h"

typedef struct Encoding {
    size_t width; /* of a code unit, in bytes */
    bool big_endian;
} Encoding;

static uint32_t unit_at(Bytes text, size_t offset, Encoding encoding) {
    uint32_t unit = 0;
    for (size_t i = 0; i < encoding.width; i++)
        unit = unit << 8 | text.data[offset + (encoding.big_endian ? i : encoding.width - 1 - i)];
    return unit;
}

/* Every text format that is read starts with ASCII, which gives wide text away even without a mark. */
static Encoding detect_encoding(Bytes text) {
    static const Encoding wide[] = {{4, false}, {4, true}, {2, false}, {2, true}};
    for (size_t i = 0; i < COUNT_OF(wide); i++) {
        if (text.size < 2 * wide[i].width)
            continue;
        uint32_t first = unit_at(text, 0, wide[i]);
        uint32_t second = unit_at(text, wide[i].width, wide[i]);
        if (second > 0 && (first == 0xfeff || (first > 0 && first < 0x80 && second < 0x100)))
            return wide[i];
    }
    return (Encoding){1, false};
}

static void append_wide(Buffer *decoded, Bytes text, Encoding encoding) {
    for (size_t at = 0; at + encoding.width <= text.size; at += encoding.width) {
        uint32_t code = unit_at(text, at, encoding);
        uint32_t next =
            at + 2 * encoding.width <= text.size ? unit_at(text, at + encoding.width, encoding) : 0;
        if (code >> 10 == 0xd800 >> 10 && next >> 10 == 0xdc00 >> 10) {
            code = 0x10000 + ((code & 0x3ff) << 10 | (next & 0x3ff));
            at += encoding.width;
        }
        utf8_append_character(decoded, code);
    }
}

Bytes text_decode(Bytes text, Arena *arena) {
    Encoding encoding = detect_encoding(text);
    Buffer decoded = {0};
    if (encoding.width > 1)
        append_wide(&decoded, text, encoding);
    else if (!utf8_is_valid((const char *)text.data, text.size))
        utf8_append_mended(&decoded, (const char *)text.data, text.size);
    if (decoded.bytes)
        text = (Bytes){arena_copy(arena, decoded.bytes, decoded.size), decoded.size};
    buffer_free(&decoded);
    while (bytes_start_with(text, BYTES("\xef\xbb\xbf")))
        text = bytes_from(text, 3);
    return text;
}

char *text_unescape_uri(const char *uri, Arena *arena) {
    char *plain = ARENA_NEW(arena, char, strlen(uri) + 1);
    for (char *end = plain; *uri; end++) {
        bool escape = *uri == '%' && isxdigit((uint8_t)uri[1]) && isxdigit((uint8_t)uri[2]);
        long code = escape ? strtol((char[]){uri[1], uri[2], '\0'}, NULL, 16) : 0;
        *end = (char)(code ? code : *uri);
        uri += code ? 3 : 1;
    }
    return plain;
}

bool text_decode_base64(const char *text, Arena *arena, Bytes *decoded) {
    size_t length = strlen(text);
    uint8_t *data = ARENA_NEW(arena, uint8_t, BASE64_DECODE_LENGTH(length));
    *decoded = (Bytes){data, 0};
    struct base64_decode_ctx decoder;
    if (strpbrk(text, "-_"))
        base64url_decode_init(&decoder);
    else
        base64_decode_init(&decoder);
    return base64_decode_update(&decoder, &decoded->size, data, length, text);
}
