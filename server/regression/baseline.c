#include "server/regression/baseline.h"

#include <errno.h>
#include <libgen.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

#include "scene/base/file.h"

enum {
    GZIP_WINDOW = 16 + MAX_WBITS,
    READ_STEP = 1 << 18,
    MAX_MAP_BYTES = 1 << 30
};

Baseline baseline_locate(const ViewSuite *suite, const SuiteView *view, Arena *arena) {
    return (Baseline){
        .png_path = arena_printf(arena, "%s/%s.png", suite->baseline_folder, view->file_stem),
        .map_path = arena_printf(arena, "%s/%s.parts.json.gz", suite->baseline_folder, view->file_stem)};
}

static bool is_missing(const char *path) {
    return access(path, F_OK) != 0 && errno == ENOENT;
}

/* NULL when it is not whole. */
static cJSON *read_gzipped_json(const char *path) {
    gzFile file = gzopen(path, "rbe");
    Buffer text = {0};
    for (int got = READ_STEP; file && got == READ_STEP && text.size < MAX_MAP_BYTES;) {
        got = gzread(file, buffer_extend(&text, READ_STEP), READ_STEP);
        text.size -= (size_t)(READ_STEP - MAX(got, 0));
    }
    cJSON *json = gzclose(file) == Z_OK ? cJSON_ParseWithLength(text.bytes, text.size) : NULL;
    buffer_free(&text);
    return json;
}

static bool read_map(Baseline *baseline, Error *error) {
    cJSON *json = read_gzipped_json(baseline->map_path);
    baseline->request = cJSON_DetachItemFromObjectCaseSensitive(json, "request");
    bool ok = baseline->request &&
              part_map_read(cJSON_GetObjectItemCaseSensitive(json, "map"), &baseline->map) &&
              baseline->map.width == baseline->image.width && baseline->map.height == baseline->image.height;
    cJSON_Delete(json);
    return ok || error_set(error, ERROR_INVALID_VALUE,
                           "%s is damaged, of another version, or not the part map of %s", baseline->map_path,
                           baseline->png_path);
}

bool baseline_read(Baseline *baseline, Error *error) {
    if (is_missing(baseline->png_path))
        return true;
    Buffer *png = &baseline->png;
    return (file_read(baseline->png_path, png, error) &&
            image_decode_png(png->bytes, png->size, baseline->png_path, &baseline->image, error) &&
            (is_missing(baseline->map_path) || read_map(baseline, error))) ||
           error_set(error, error->code, "%s; restore the baseline, or write it anew with --update",
                     error->detail);
}

/* The header has no time or name, so the same text gives the same file. Empty on failure. */
static Buffer gzip_text(const Buffer *text) {
    Buffer packed = {0};
    z_stream stream = {.next_in = (Bytef *)text->bytes, .avail_in = (uInt)text->size};
    if (deflateInit2(&stream, Z_BEST_COMPRESSION, Z_DEFLATED, GZIP_WINDOW, MAX_MEM_LEVEL,
                     Z_DEFAULT_STRATEGY) != Z_OK)
        return packed;
    stream.avail_out = (uInt)deflateBound(&stream, text->size);
    stream.next_out = buffer_extend(&packed, stream.avail_out);
    packed.size = deflate(&stream, Z_FINISH) == Z_STREAM_END ? stream.total_out : 0;
    deflateEnd(&stream);
    return packed;
}

/* The old file stays whole until the new one is. */
static bool replace_file(const char *path, const Buffer *contents, bool *written, Error *error) {
    Buffer old = {0};
    bool same = file_read(path, &old, &(Error){0}) && old.size == contents->size &&
                memcmp(old.bytes, contents->bytes, old.size) == 0;
    buffer_free(&old);
    if (same)
        return true;
    *written = true;
    Buffer partial = {0};
    buffer_printf(&partial, "%s.%d.partial", path, getpid());
    bool ok = file_write(partial.bytes, contents->bytes, contents->size, error) &&
              (rename(partial.bytes, path) == 0 || error_set_errno(error, "write", path));
    if (!ok)
        unlink(partial.bytes);
    buffer_free(&partial);
    return ok;
}

bool baseline_write(const Baseline *baseline, const cJSON *request, const Snapshot *snapshot, bool *written,
                    Error *error) {
    char *request_text = cJSON_PrintUnformatted(request);
    Buffer text = {0};
    buffer_printf(&text, "{\"request\":%s,\"map\":", request_text);
    buffer_append(&text, snapshot->map.bytes,
                  snapshot->map.size - (snapshot->map.bytes[snapshot->map.size - 1] == '\n'));
    buffer_append_text(&text, "}\n");
    Buffer packed = text.size < MAX_MAP_BYTES ? gzip_text(&text) : (Buffer){0};
    char *path = memory_copy_text(baseline->png_path);
    *written = false;
    bool ok = (packed.size > 0 ||
               error_set(error, ERROR_LIMIT_EXCEEDED, "the part map is too large; show less in this view")) &&
              folder_create(dirname(path), error) &&
              replace_file(baseline->map_path, &packed, written, error) &&
              replace_file(baseline->png_path, &snapshot->png, written, error);
    free(path);
    buffer_free(&packed);
    buffer_free(&text);
    free(request_text);
    return ok;
}

void baseline_free(Baseline *baseline) {
    buffer_free(&baseline->png);
    image_free(&baseline->image);
    part_map_free(&baseline->map);
    cJSON_Delete(baseline->request);
}
