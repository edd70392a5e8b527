#include "server/store/manifest.h"

#include <cJSON.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "api/json_writer.h"
#include "scene/base/file.h"

static const char *text_member(const cJSON *object, const char *name) {
    const char *text = cJSON_GetStringValue(cJSON_GetObjectItemCaseSensitive(object, name));
    return text ? text : "";
}

/* The reverse of revision_format. */
static bool revision_parse(const char *text, Hash *revision) {
    enum {
        HALF = REVISION_SIZE / 2
    };
    if (strspn(text, "0123456789abcdef") != REVISION_SIZE - 1)
        return false;
    char high[HALF + 1] = "";
    memcpy(high, text, HALF);
    *revision = (Hash){.low = strtoull(text + HALF, NULL, 16), .high = strtoull(high, NULL, 16)};
    return true;
}

bool manifest_read(const char *path, Manifest *manifest, Error *error) {
    if (access(path, F_OK) != 0 && errno == ENOENT)
        return error_set(error, ERROR_SCENE_NOT_FOUND, "there is no %s", path);
    Buffer text = {0};
    bool ok = file_read(path, &text, error);
    cJSON *json = ok ? cJSON_ParseWithLength(text.bytes, text.size) : NULL;
    const char *up = text_member(json, "up");
    *manifest = (Manifest){.up = *up == 'y' ? UP_Y : *up == 'z' ? UP_Z : UP_UNKNOWN};
    snprintf(manifest->filename, sizeof manifest->filename, "%s", text_member(json, "filename"));
    ok = ok && (revision_parse(text_member(json, "revision"), &manifest->revision) ||
                error_set(error, ERROR_IO, "%s is damaged", path));
    cJSON_Delete(json);
    buffer_free(&text);
    return ok;
}

bool manifest_write(const char *path, const Manifest *manifest, Error *error) {
    char revision[REVISION_SIZE];
    revision_format(manifest->revision, revision);
    Buffer json = {0};
    buffer_printf(&json, "{\"revision\":\"%s\",\"up\":", revision);
    json_write_text(&json, manifest->up == UP_Y ? "y" : manifest->up == UP_Z ? "z" : NULL);
    buffer_append_text(&json, ",\"filename\":");
    json_write_text(&json, manifest->filename[0] ? manifest->filename : NULL);
    buffer_append_text(&json, "}\n");
    bool ok = file_write(path, json.bytes, json.size, error);
    buffer_free(&json);
    return ok;
}

Hash manifest_revision_of(const Manifest *manifest, XXH128_hash_t contents) {
    Hash revision = {contents.low64, contents.high64};
    HASH_ADD(&revision, manifest->up);
    hash_add(&revision, manifest->filename, strlen(manifest->filename));
    return revision;
}

ImportDesc manifest_import(const Manifest *manifest, const char *original_path, const char *packed_path) {
    return (ImportDesc){.path = original_path,
                        .filename = manifest->filename[0] ? manifest->filename : NULL,
                        .standalone = true,
                        .up = manifest->up,
                        .packed_path = packed_path,
                        .revision = manifest->revision};
}

Stamp stamp_of(const char *path) {
    struct stat status;
    if (stat(path, &status) != 0)
        return (Stamp){0};
    return (Stamp){status.st_ino,
                   (uint64_t)status.st_mtim.tv_sec * 1000000000 + (uint64_t)status.st_mtim.tv_nsec,
                   (uint64_t)status.st_size};
}
