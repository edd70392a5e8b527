/* A zip as a source's volume. Files are unpacked in memory, and only when asked for. */
#include <sys/stat.h>
#include <zip.h>

#include "scene/import/source/path.h"
#include "scene/import/source/source.h"

static bool fail(zip_error_t *cause, const char *path, Error *error) {
    int code = zip_error_code_zip(cause);
    if (code == ZIP_ER_NOPASSWD || code == ZIP_ER_ENCRNOTSUPP)
        return error_set(error, ERROR_UNSUPPORTED_FORMAT, "%s is encrypted; zip it without a password", path);
    if (code == ZIP_ER_COMPNOTSUPP)
        return error_set(error, ERROR_UNSUPPORTED_FORMAT,
                         "%s is packed by a method that is not supported; zip it with plain deflate", path);
    return error_set(error, ERROR_MALFORMED_MODEL, "%s cannot be unpacked: %s", path,
                     zip_error_strerror(cause));
}

static bool unpack(zip_file_t *file, const char *path, uint8_t *data, size_t size, bool whole, Error *error) {
    zip_int64_t got = zip_fread(file, data, size);
    /* Only reading past the end checks the checksum. */
    zip_int64_t beyond = whole && got >= 0 ? zip_fread(file, &(uint8_t){0}, 1) : 0;
    if (got < 0 || beyond < 0)
        return fail(zip_file_get_error(file), path, error);
    return ((size_t)got == size && beyond == 0) ||
           error_set(error, ERROR_MALFORMED_MODEL, "%s is not of the size that the zip states", path);
}

static bool read_entry(void *zip, Source *source, const SourceEntry *entry, size_t wanted, Bytes *bytes,
                       Error *error) {
    zip_stat_t status;
    zip_file_t *file =
        zip_stat_index(zip, entry->handle, 0, &status) == 0 ? zip_fopen_index(zip, entry->handle, 0) : NULL;
    if (!file)
        return fail(zip_get_error(zip), entry->path, error);
    size_t size = MIN(status.size, wanted);
    uint8_t *data = ARENA_NEW(source_arena(source), uint8_t, size);
    *bytes = (Bytes){data, size};
    bool ok = unpack(file, entry->path, data, size, size == status.size, error);
    zip_fclose(file);
    return ok;
}

static bool is_link(zip_t *zip, zip_uint64_t index) {
    zip_uint8_t system = 0;
    zip_uint32_t attributes = 0;
    return zip_file_get_external_attributes(zip, index, 0, &system, &attributes) == 0 &&
           system == ZIP_OPSYS_UNIX && S_ISLNK(attributes >> 16);
}

/* The stated sizes are charged at once, and no file is read past its own: a bomb is never unpacked. */
static bool list_entries(zip_t *zip, Source *source, SourceEntries *entries, Error *error) {
    for (zip_uint64_t i = 0; i < (zip_uint64_t)zip_get_num_entries(zip, 0); i++) {
        zip_stat_t status;
        if (zip_stat_index(zip, i, ZIP_FL_ENC_GUESS, &status) != 0)
            return fail(zip_get_error(zip), "the zip", error);
        if (!source_charge(source, status.size, error))
            return false;
        const char *path = path_resolve("", status.name, source_arena(source));
        if (path && *path && *path_name(status.name) && !is_link(zip, i))
            ARRAY_PUSH(*entries, (SourceEntry){path, i});
    }
    return true;
}

static void close_zip(void *zip) {
    zip_discard(zip);
}

static zip_t *open_zip(Bytes bytes, Error *error) {
    zip_error_t cause;
    zip_error_init(&cause);
    zip_source_t *buffer = zip_source_buffer_create(bytes.data, bytes.size, 0, &cause);
    zip_t *zip = buffer ? zip_open_from_source(buffer, ZIP_RDONLY, &cause) : NULL;
    if (!zip) {
        if (zip_error_code_zip(&cause) == ZIP_ER_NOZIP)
            error_set(error, ERROR_MALFORMED_MODEL,
                      "the zip is truncated: the list of files at its end is missing");
        else
            fail(&cause, "the zip", error);
        zip_source_free(buffer);
    }
    zip_error_fini(&cause);
    return zip;
}

bool source_mount_zip(Source *source, Bytes zip, Error *error) {
    Volume volume = {.state = open_zip(zip, error),
                     .place = "in the zip; add it",
                     .read = read_entry,
                     .destroy = close_zip};
    if (!volume.state)
        return false;
    SourceEntries entries = {0};
    bool ok = list_entries(volume.state, source, &entries, error);
    source_mount(source, &volume, &entries);
    return ok;
}
