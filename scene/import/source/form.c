/* A multipart/form-data body, as `curl -F` and browsers send it, as a source's volume. The body is stored
 * without its HTTP headers, so the boundary is taken from its first line. */
#include <strings.h>

#include "scene/import/source/path.h"
#include "scene/import/source/source.h"
#include "scene/import/text.h"

typedef ARRAY(Bytes) Parts;

/* The value of a parameter of Content-Disposition, or NULL. */
static const char *find_parameter(const char *headers, const char *name, Arena *arena) {
    for (const char *at = headers; (at = strchr(at, ';'));) {
        at += 1 + strspn(at + 1, " \t");
        if (strncasecmp(at, name, strlen(name)) != 0)
            continue;
        const char *value = at + strlen(name);
        bool quoted = *value == '"';
        value += quoted;
        return arena_printf(arena, "%.*s", (int)strcspn(value, quoted ? "\"\r" : ";\r"), value);
    }
    return NULL;
}

/* A part without a file name may still be the model, as with `curl -F 'model=<pump.glb'`. */
static const char *name_part(Bytes header_bytes, Arena *arena) {
    const char *headers = arena_printf(arena, "%.*s", (int)MIN(header_bytes.size, 8192), header_bytes.data);
    const char *name = find_parameter(headers, "filename=", arena);
    const char *encoded = find_parameter(headers, "filename*=UTF-8''", arena);
    name = encoded ? text_unescape_uri(encoded, arena) : name;
    name = name ? name : find_parameter(headers, "name=", arena);
    const char *path = name ? path_resolve("", name, arena) : NULL;
    return path && *path ? path : "part";
}

static bool read_part(void *parts, Source *source, const SourceEntry *entry, size_t wanted, Bytes *bytes,
                      Error *error) {
    (void)source, (void)wanted, (void)error;
    *bytes = ((Parts *)parts)->items[entry->handle];
    return true;
}

static void free_parts(void *parts) {
    free(((Parts *)parts)->items);
    free(parts);
}

static bool split(Bytes body, Arena *arena, Parts *parts, SourceEntries *entries, Error *error) {
    const Bytes blank_line = BYTES("\r\n\r\n");
    size_t boundary_size = bytes_find(body, BYTES("\r\n"));
    uint8_t *separator = ARENA_NEW(arena, uint8_t, boundary_size + 2);
    separator[0] = '\r';
    separator[1] = '\n';
    memcpy(separator + 2, body.data, boundary_size);
    for (Bytes rest = bytes_from(body, boundary_size); !bytes_start_with(rest, BYTES("--"));) {
        size_t end = bytes_find(rest, (Bytes){separator, boundary_size + 2});
        if (end == rest.size)
            return error_set(error, ERROR_MALFORMED_MODEL,
                             "the multipart form is truncated: its closing boundary is missing");
        Bytes part = bytes_slice(rest, 0, end);
        size_t headers_size = bytes_find(part, blank_line);
        ARRAY_PUSH(*entries,
                   (SourceEntry){name_part(bytes_slice(part, 0, headers_size), arena), parts->count});
        ARRAY_PUSH(*parts, bytes_from(part, headers_size + blank_line.size));
        rest = bytes_from(rest, end + boundary_size + 2);
    }
    return true;
}

bool source_mount_form(Source *source, Bytes body, Error *error) {
    Volume volume = {.state = memory_zeroed(1, sizeof(Parts)),
                     .place = "among the form's files; send it too, with another -F",
                     .read = read_part,
                     .destroy = free_parts};
    SourceEntries entries = {0};
    bool ok = split(body, source_arena(source), volume.state, &entries, error);
    source_mount(source, &volume, &entries);
    return ok;
}
