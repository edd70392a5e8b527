#include "server/store/scene_id.h"

#include <string.h>

#include "scene/base/utf8.h"

/* The length of the character that starts `text`, or 0 if an id cannot hold it. */
static size_t allowed_length(const char *text) {
    unsigned char first = (unsigned char)*text;
    if (first < ' ' || first == 0x7f || first == '/' || first == '\\')
        return 0;
    return utf8_character_length(text, strnlen(text, 4));
}

static bool is_reserved(const char *id) {
    return !*id || strcmp(id, ".") == 0 || strcmp(id, "..") == 0;
}

bool scene_id_check(const char *id, Error *error) {
    const char *rest = id;
    while (allowed_length(rest))
        rest += allowed_length(rest);
    return (!*rest && !is_reserved(id) && rest - id <= SCENE_ID_MAX_BYTES) ||
           error_set_field(error, ERROR_INVALID_VALUE, "id",
                           "a scene id is 1 to %d bytes of UTF-8 without slashes or control characters, and "
                           "is not \".\" or \"..\". Choose another",
                           SCENE_ID_MAX_BYTES);
}

const char *scene_id_mend(const char *stem, Arena *arena) {
    char *id = arena_printf(arena, is_reserved(stem) ? "_%s" : "%.255s", stem);
    for (char *next = id; *next; next += allowed_length(next))
        if (!allowed_length(next))
            *next = '_';
    return id;
}
