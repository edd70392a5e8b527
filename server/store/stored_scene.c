#include "server/store/stored_scene.h"

#include <stdio.h>

#include "scene/import/import.h"
#include "server/monitor/log.h"

/* A damaged original may still import, as another model under the same revision. */
static bool check_original(const char *path, const Manifest *manifest, Error *error) {
    FILE *file = fopen(path, "rbe");
    if (!file)
        return error_set_errno(error, "open", path);
    XXH3_state_t *state = XXH3_createState();
    XXH3_128bits_reset(state);
    char chunk[1 << 16];
    for (size_t size; (size = fread(chunk, 1, sizeof chunk, file));)
        XXH3_128bits_update(state, chunk, size);
    Hash revision = manifest_revision_of(manifest, XXH3_128bits_digest(state));
    XXH3_freeState(state);
    fclose(file);
    return hash_equal(revision, manifest->revision) || error_set(error, ERROR_IO, "%s is damaged", path);
}

static const Scene *rebuild(const Directory *directory, const char *id, const Manifest *manifest,
                            ImportLimits limits, const atomic_bool *cancel, Error *error) {
    Path original = directory_original_path(directory, id, manifest->revision);
    Staging staging;
    if (!check_original(original.text, manifest, error) || !staging_create(directory, &staging, error))
        return NULL;
    log_message(LOG_LEVEL_WARNING, "rebuilding the scene \"%s\" from its original: %s", id, error->detail);
    ImportDesc import = manifest_import(manifest, original.text, staging.packed.text);
    import.limits = limits;
    import.cancel = cancel;
    const Scene *scene = import_run(&import, error) ? scene_open(staging.packed.text, error) : NULL;
    if (scene && !directory_commit_packed(directory, id, &staging, manifest->revision, error))
        log_message(LOG_LEVEL_WARNING, "the rebuilt scene \"%s\" is served but not saved: %s", id,
                    error->detail);
    staging_destroy(&staging);
    return scene;
}

const Scene *stored_scene_open(const Directory *directory, const char *id, ImportLimits limits,
                               const atomic_bool *cancel, Error *error) {
    Manifest manifest;
    if (!manifest_read(directory_manifest_path(directory, id).text, &manifest, error))
        return NULL;
    const Scene *scene = scene_open(directory_packed_path(directory, id, manifest.revision).text, error);
    if (scene && hash_equal(scene->revision, manifest.revision))
        return scene;
    if (scene)
        error_set(error, ERROR_STALE_PACK, "its packed file is of another revision");
    scene_release(scene);
    return rebuild(directory, id, &manifest, limits, cancel, error);
}
