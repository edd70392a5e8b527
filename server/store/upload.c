#include "server/store/upload.h"

#include <fcntl.h>
#include <inttypes.h>
#include <string.h>
#include <unistd.h>

#include "scene/base/file.h"
#include "scene/base/utf8.h"
#include "server/store/scene_id.h"

struct Upload {
    UploadDesc desc;
    Manifest manifest;
    Staging staging;
    int file;
    uint64_t size;
    uint64_t stored_bytes; /* of the other scenes, when it began */
    XXH3_state_t *contents;
};

static bool check_size(const Upload *upload, uint64_t size, Error *error) {
    uint64_t limit = import_limits_resolve(upload->desc.limits).file_bytes;
    if (size > limit)
        return error_set(error, ERROR_BODY_TOO_LARGE,
                         "the upload is larger than %" PRIu64
                         " bytes (--max-upload). Compress it, or raise the limit",
                         limit);
    return directory_check_room(store_directory(upload->desc.store), upload->stored_bytes + size, error);
}

/* Keeps the last part of a path, whichever system wrote it. */
static bool set_filename(Manifest *manifest, const char *path, Error *error) {
    const char *name = path + strlen(path);
    while (name > path && name[-1] != '/' && name[-1] != '\\')
        name--;
    size_t length = strlen(name);
    if (length >= sizeof manifest->filename)
        return error_set_field(error, ERROR_INVALID_VALUE, "filename",
                               "filename is longer than %d bytes; shorten it or leave it out", NAME_MAX);
    memcpy(manifest->filename, name, length);
    utf8_mask_invalid(manifest->filename);
    return true;
}

Upload *upload_create(const UploadDesc *desc, Error *error) {
    const Directory *directory = store_directory(desc->store);
    Upload *upload = memory_zeroed(1, sizeof *upload);
    upload->desc = *desc;
    upload->manifest.up = desc->up;
    upload->stored_bytes = directory_bytes(directory, desc->id);
    if (!scene_id_check(desc->id, error) ||
        !set_filename(&upload->manifest, desc->filename ? desc->filename : "", error) ||
        !check_size(upload, desc->declared_bytes, error) ||
        !staging_create(directory, &upload->staging, error)) {
        free(upload);
        return NULL;
    }
    upload->contents = XXH3_createState();
    XXH3_128bits_reset(upload->contents);
    upload->file = open(upload->staging.original.text, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (upload->file >= 0)
        return upload;
    error_set_errno(error, "create", upload->staging.original.text);
    upload_destroy(upload);
    return NULL;
}

bool upload_append(Upload *upload, const void *bytes, size_t size, Error *error) {
    upload->size += size;
    XXH3_128bits_update(upload->contents, bytes, size);
    if (!check_size(upload, upload->size, error))
        return false;
    if (file_write_all(upload->file, bytes, size))
        return true;
    error_set_errno(error, "store", "the upload");
    return error_set(error, error->code, "%s. Make room in the data directory, and try again", error->detail);
}

const Scene *upload_finish(Upload *upload, bool *replaced, Error *error) {
    const Staging *staging = &upload->staging;
    if (upload->size == 0) {
        error_set(error, ERROR_MALFORMED_MODEL,
                  "the body is empty. Send the model file as the body, as `curl -T model.glb URL` does");
        return NULL;
    }
    upload->manifest.revision =
        manifest_revision_of(&upload->manifest, XXH3_128bits_digest(upload->contents));
    ImportDesc import = manifest_import(&upload->manifest, staging->original.text, staging->packed.text);
    import.limits = upload->desc.limits;
    import.cancel = upload->desc.cancel;
    const Scene *scene = import_run(&import, error) ? scene_open(staging->packed.text, error) : NULL;
    if (scene &&
        store_commit(upload->desc.store, upload->desc.id, staging, &upload->manifest, scene, replaced, error))
        return scene;
    scene_release(scene);
    return NULL;
}

void upload_destroy(Upload *upload) {
    if (!upload)
        return;
    if (upload->file >= 0)
        close(upload->file);
    staging_destroy(&upload->staging);
    XXH3_freeState(upload->contents);
    free(upload);
}
