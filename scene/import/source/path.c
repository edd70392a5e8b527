#include "scene/import/source/path.h"

#include <ctype.h>
#include <string.h>

#include "scene/base/utf8.h"

static const char slashes[] = "/\\";

const char *path_name(const char *path) {
    for (const char *slash = NULL; (slash = strpbrk(path, slashes));)
        path = slash + 1;
    return path;
}

const char *path_extension(const char *path) {
    const char *dot = strrchr(path_name(path), '.');
    return dot ? dot + 1 : "";
}

int path_depth(const char *path) {
    int depth = 0;
    for (; *path; path++)
        depth += *path == '/';
    return depth;
}

bool path_is_absolute(const char *path) {
    size_t letters = 0;
    while (isalpha((uint8_t)path[letters]))
        letters++;
    const char *rest = path + (letters > 0 && path[letters] == ':' ? letters + 1 : 0);
    return *rest && strchr(slashes, *rest);
}

bool path_is_hidden(const char *path) {
    return *path == '.' || strstr(path, "/.") || strstr(path, "__MACOSX/");
}

char *path_resolve(const char *from, const char *reference, Arena *arena) {
    const char *joined = arena_printf(arena, "%.*s%s", (int)(path_name(from) - from), from, reference);
    char *plain = ARENA_NEW(arena, char, strlen(joined) + 1);
    size_t size = 0;
    while (*(joined += strspn(joined, slashes))) {
        size_t length = strcspn(joined, slashes);
        if (length == 2 && strncmp(joined, "..", 2) == 0) {
            if (size == 0)
                return NULL;
            const char *slash = memrchr(plain, '/', size);
            size = slash ? (size_t)(slash - plain) : 0;
        } else if (length > 1 || *joined != '.') {
            if (size > 0)
                plain[size++] = '/';
            memcpy(plain + size, joined, length);
            size += length;
        }
        joined += length;
    }
    plain[size] = '\0';
    return plain;
}

/* Folds a character of two bytes. Returns 0 for one to leave out. */
static uint32_t fold_character(uint32_t code) {
    /* The plain letters of U+00C0 to U+017F; a dot marks a letter of its own. */
    static const char latin[] = "aaaaaa.ceeeeiiii.nooooo..uuuuy..aaaaaa.ceeeeiiii.nooooo..uuuuy.y"
                                "aaaaaaccccccccdd..eeeeeeeeeegggggggghh..iiiiiiiii...jjkk.llllll."
                                "...nnnnnn...oooooo..rrrrrrsssssssstttt..uuuuuuuuuuuuwwyyyzzzzzz.";
    if (code >= 0xc0 && code < 0x180 && latin[code - 0xc0] != '.')
        return (uint32_t)latin[code - 0xc0];
    if (code >= 0x300 && code < 0x370) /* combining marks */
        return 0;
    bool capital = (code >= 0xc0 && code <= 0xde) || (code >= 0x391 && code <= 0x3a9) ||
                   (code >= 0x410 && code <= 0x42f); /* Latin-1, Greek, Cyrillic */
    return capital ? code + 0x20 : code;
}

char *path_fold(const char *path, Arena *arena) {
    Buffer text = {0};
    Buffer folded = {0};
    utf8_append_mended(&text, path, strlen(path));
    buffer_append_text(&folded, "");
    for (const uint8_t *at = (uint8_t *)text.bytes; *at; at++) {
        if (*at >> 5 == 6) {
            uint32_t code = fold_character((at[0] & 0x1fU) << 6 | (at[1] & 0x3fU));
            if (code)
                utf8_append_character(&folded, code);
            at++;
        } else {
            buffer_append(&folded, &(uint8_t){(uint8_t)tolower(*at)}, 1);
        }
    }
    char *key = arena_copy(arena, folded.bytes, folded.size + 1);
    buffer_free(&text);
    buffer_free(&folded);
    return key;
}
