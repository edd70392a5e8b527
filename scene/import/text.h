/* Text as people save it. */
#pragma once

#include "scene/base/arena.h"
#include "scene/import/bytes.h"

/* Returns UTF-8 without a byte-order mark, from that or from UTF-16, UTF-32 or Windows-1252. Text that needs
 * no change is not copied. */
Bytes text_decode(Bytes text, Arena *arena);

/* Undoes %XX escapes. A per cent sign that starts none stays. */
char *text_unescape_uri(const char *uri, Arena *arena);

/* Returns false when `text` is not base64. Padding may be missing, and white space is skipped. */
bool text_decode_base64(const char *text, Arena *arena, Bytes *decoded);
