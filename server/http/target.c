#include "server/http/target.h"

#include <ctype.h>
#include <microhttpd.h>
#include <string.h>

#include "scene/base/spelling.h"

static const char *skip_authority(const char *text) {
    size_t scheme = strcspn(text, ":/?");
    if (strncmp(text + scheme, "://", 3) != 0)
        return text;
    const char *host = text + scheme + 3;
    return host + strcspn(host, "/?");
}

static size_t count_parts(const char *text, char separator) {
    size_t count = 1;
    for (; *text; text++)
        count += *text == separator;
    return count;
}

/* In place. Returns false when the decoded text holds a NUL. */
static bool decode(char *text) {
    size_t length = MHD_http_unescape(text);
    return length == strlen(text);
}

static void parse_query(char *query, Arena *arena, Target *target) {
    target->parameters = ARENA_NEW(arena, Parameter, count_parts(query, '&'));
    for (char *plus = strchr(query, '+'); plus; plus = strchr(plus, '+'))
        *plus = ' ';
    char *rest = NULL;
    for (char *value = strtok_r(query, "&", &rest); value; value = strtok_r(NULL, "&", &rest)) {
        char *name = strsep(&value, "=");
        bool whole = decode(name) && (!value || decode(value));
        target->parameters[target->parameter_count++] = (Parameter){name, value, .has_nul = !whole};
    }
}

bool target_parse(const char *text, Arena *arena, Target *target, Error *error) {
    char *query = arena_printf(arena, "%s", skip_authority(text));
    char *path = strsep(&query, "?");
    *target = (Target){.path = arena_printf(arena, "%s", path),
                       .segments = ARENA_NEW(arena, const char *, count_parts(path, '/'))};
    if (query)
        parse_query(query, arena, target);
    char *rest = NULL;
    for (char *segment = strtok_r(path, "/", &rest); segment; segment = strtok_r(NULL, "/", &rest)) {
        if (!decode(segment))
            return error_set(error, ERROR_MALFORMED_REQUEST, "the path holds %%00; remove it");
        target->segments[target->segment_count++] = segment;
    }
    return true;
}

const char *target_take(Target *target, const char *name) {
    const char *value = NULL;
    size_t kept = 0;
    for (size_t i = 0; i < target->parameter_count; i++) {
        Parameter parameter = target->parameters[i];
        if (!parameter.has_nul && strcmp(parameter.name, name) == 0)
            value = parameter.value ? parameter.value : "";
        else
            target->parameters[kept++] = parameter;
    }
    target->parameter_count = kept;
    return value;
}

bool target_check_consumed(const Target *target, const char *const *known, Error *error) {
    if (target->parameter_count == 0)
        return true;
    const char *name = target->parameters[0].name;
    if (target->parameters[0].has_nul)
        return error_set_field(error, ERROR_INVALID_VALUE, name, "\"%s\" holds %%00; remove it", name);
    Spelling spelling = {.typed = name};
    for (; *known; known++)
        spelling_offer(&spelling, *known);
    if (!spelling.nearest)
        return error_set_field(error, ERROR_UNKNOWN_FIELD, name,
                               "unknown parameter \"%s\": this route takes none", name);
    return error_set_field(error, ERROR_UNKNOWN_FIELD, name, "unknown parameter \"%s\"; did you mean \"%s\"?",
                           name, spelling.nearest);
}

void target_write_segment(Buffer *url, const char *text) {
    for (; *text; text++) {
        if (isalnum((unsigned char)*text) || strchr("-._~", *text))
            buffer_append(url, text, 1);
        else
            buffer_printf(url, "%%%02X", (unsigned char)*text);
    }
}
