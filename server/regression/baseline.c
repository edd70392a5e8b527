#include "server/regression/baseline.h"

#include <errno.h>
#include <libdeflate.h>
#include <libgen.h>
#include <nettle/base64.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "api/json_writer.h"
#include "scene/base/file.h"

enum {
    DEFLATE_LEVEL = 9,
    MAX_MAP_BYTES = 1 << 30
};

Baseline baseline_locate(const ViewSuite *suite, const SuiteView *view, Arena *arena) {
    return (Baseline){.png_path = arena_printf(arena, "%s/%s.png", suite->baseline_folder, view->file_stem),
                      .map_path =
                          arena_printf(arena, "%s/%s.parts.json", suite->baseline_folder, view->file_stem)};
}

static bool is_missing(const char *path) {
    return access(path, F_OK) != 0 && errno == ENOENT;
}

/* NULL when it is not whole. */
static cJSON *unpack_map(const char *base64, double size) {
    if (!base64 || !(size > 0 && size <= MAX_MAP_BYTES))
        return NULL;
    size_t packed_size = BASE64_DECODE_LENGTH(strlen(base64));
    uint8_t *packed = memory_resize(NULL, packed_size, 1);
    char *text = memory_resize(NULL, (size_t)size, 1);
    struct base64_decode_ctx decoder;
    base64_decode_init(&decoder);
    struct libdeflate_decompressor *inflater = libdeflate_alloc_decompressor();
    bool whole = inflater && base64_decode_update(&decoder, &packed_size, packed, strlen(base64), base64) &&
                 libdeflate_zlib_decompress(inflater, packed, packed_size, text, (size_t)size, NULL) ==
                     LIBDEFLATE_SUCCESS;
    cJSON *map = whole ? cJSON_ParseWithLength(text, (size_t)size) : NULL;
    libdeflate_free_decompressor(inflater);
    free(text);
    free(packed);
    return map;
}

static bool read_map(Baseline *baseline, Error *error) {
    static const char *const makers[] = {"version", "glRenderer", "glVersion"};
    Buffer file = {0};
    if (!file_read(baseline->map_path, &file, error))
        return false;
    cJSON *json = cJSON_ParseWithLength(file.bytes, file.size);
    buffer_free(&file);
    cJSON *map = unpack_map(cJSON_GetStringValue(cJSON_GetObjectItem(json, "map")),
                            cJSON_GetNumberValue(cJSON_GetObjectItem(json, "mapBytes")));
    for (size_t i = 0; map && i < COUNT_OF(makers); i++) { /* what a reader of the file sees is what counts */
        cJSON_DeleteItemFromObject(map, makers[i]);
        cJSON_AddItemToObject(map, makers[i], cJSON_DetachItemFromObject(json, makers[i]));
    }
    bool ok = cJSON_HasObjectItem(json, "request") && part_map_read(map, &baseline->map);
    if (ok && baseline->map.width == baseline->image.width && baseline->map.height == baseline->image.height)
        baseline->request = cJSON_DetachItemFromObject(json, "request");
    else
        part_map_free(&baseline->map);
    cJSON_Delete(map);
    cJSON_Delete(json);
    return ok ||
           error_set(error, ERROR_INVALID_VALUE, "%s is damaged, or of another version", baseline->map_path);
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

static bool append_packed(Buffer *json, const Buffer *map) {
    struct libdeflate_compressor *deflater =
        map->size <= MAX_MAP_BYTES ? libdeflate_alloc_compressor(DEFLATE_LEVEL) : NULL;
    if (!deflater)
        return false;
    size_t size = map->size - (map->bytes[map->size - 1] == '\n'); /* a daemon ends its answer with one */
    size_t room = libdeflate_zlib_compress_bound(deflater, size);
    uint8_t *packed = memory_resize(NULL, room, 1);
    size_t packed_size = libdeflate_zlib_compress(deflater, map->bytes, size, packed, room);
    buffer_printf(json, "  \"mapBytes\": %zu,\n  \"map\": \"", size);
    base64_encode_raw(buffer_extend(json, BASE64_ENCODE_RAW_LENGTH(packed_size)), packed_size, packed);
    buffer_append_text(json, "\"\n");
    free(packed);
    libdeflate_free_compressor(deflater);
    return true;
}

static bool write_sidecar(Buffer *json, const cJSON *request, const Snapshot *snapshot, const PartMap *map,
                          Error *error) {
    buffer_append_text(json, "{\n  \"version\": ");
    json_write_text(json, map->version);
    buffer_append_text(json, ",\n  \"glRenderer\": ");
    json_write_text(json, map->gl_renderer);
    buffer_append_text(json, ",\n  \"glVersion\": ");
    json_write_text(json, map->gl_version);
    char *request_text = cJSON_PrintUnformatted(request);
    buffer_printf(json, ",\n  \"request\": %s,\n", request_text);
    free(request_text);
    if (!append_packed(json, &snapshot->map))
        return error_set(error, ERROR_LIMIT_EXCEEDED, "the part map is too large; show less in this view");
    buffer_append_text(json, "}\n");
    return true;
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

bool baseline_write(const Baseline *baseline, const cJSON *request, const Snapshot *snapshot,
                    const PartMap *map, bool *written, Error *error) {
    Buffer sidecar = {0};
    char *path = memory_copy_text(baseline->png_path);
    *written = false;
    bool ok = write_sidecar(&sidecar, request, snapshot, map, error) && folder_create(dirname(path), error) &&
              replace_file(baseline->map_path, &sidecar, written, error) &&
              replace_file(baseline->png_path, &snapshot->png, written, error);
    free(path);
    buffer_free(&sidecar);
    return ok;
}

void baseline_free(Baseline *baseline) {
    buffer_free(&baseline->png);
    image_free(&baseline->image);
    part_map_free(&baseline->map);
    cJSON_Delete(baseline->request);
}
