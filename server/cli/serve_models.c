#include "server/cli/serve_models.h"

#include <string.h>
#include <unistd.h>

#include "server/cli/model.h"
#include "server/cli/progress.h"
#include "server/store/scene_id.h"

enum {
    MAX_FOLDER_DEPTH = 4
};

typedef struct Loader {
    Service *service;
    const atomic_bool *cancel;
    Names ids; /* given out so far */
    Arena arena;
} Loader;

static bool is_taken(const Loader *loader, const char *id) {
    for (size_t i = 0; i < loader->ids.count; i++)
        if (strcmp(loader->ids.items[i], id) == 0)
            return true;
    return false;
}

/* Of models with one stem, the later ones get "-2", "-3" and so on. */
static const char *choose_id(Loader *loader, const char *path) {
    const char *stem = model_id(path, &loader->arena);
    const char *id = scene_id_mend(stem, &loader->arena);
    for (int n = 2; is_taken(loader, id); n++)
        id = scene_id_mend(arena_printf(&loader->arena, "%.240s-%d", stem, n), &loader->arena);
    return id;
}

/* `path` is NULL for the demo plant. */
static const Scene *pack(const Loader *loader, const char *id, const char *path, Error *error) {
    const Settings *settings = &loader->service->settings;
    Staging staging;
    if (!staging_create(store_directory(loader->service->store), &staging, error))
        return NULL;
    ProgressBar bar;
    ImportDesc import = {.path = path,
                         .up = settings->up,
                         .packed_path = staging.packed.text,
                         .limits = settings->import_limits,
                         .progress = progress_bar_begin(&bar, id),
                         .cancel = loader->cancel};
    bool packed = path ? import_run(&import, error) : model_pack_demo(staging.packed.text, error);
    progress_bar_end(&bar);
    const Scene *scene = packed ? scene_open(staging.packed.text, error) : NULL;
    staging_destroy(&staging);
    return scene;
}

static void log_mounted(const char *id, const char *path, const Scene *scene) {
    LogLine line = log_begin(LOG_LEVEL_INFO, "serving a model");
    log_add_text(&line, "scene", id);
    log_add_text(&line, "file", path);
    log_add_count(&line, "triangles", scene->triangles);
    log_end(&line);
    for (uint32_t i = 0; i < scene->warning_count; i++)
        log_message(LOG_LEVEL_WARNING, "%s: %s", id, scene->strings + scene->warnings[i]);
}

/* Where an upload has the same id, the newer of the two is served. */
static bool mount(Loader *loader, const char *id, const char *path, Error *error) {
    Store *store = loader->service->store;
    Stamp upload = stamp_of(directory_manifest_path(store_directory(store), id).text);
    Stamp file = path ? stamp_of(path) : (Stamp){0};
    if (upload.modified_ns > file.modified_ns && (!path || stamp_exists(file))) {
        log_message(
            LOG_LEVEL_WARNING,
            "the scene \"%s\" is an upload that is newer than %s. To serve that instead, delete the scene "
            "and start again",
            id, path ? path : "the demo plant");
    } else {
        const Scene *scene = pack(loader, id, path, error);
        if (!scene)
            return false;
        store_mount(store, id, scene);
        log_mounted(id, path, scene);
        scene_release(scene);
    }
    ARRAY_PUSH(loader->ids, id);
    return true;
}

static bool is_folder(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

static void mount_folder(Loader *loader, const char *folder, int depth) {
    Names names = {0};
    names_read_folder(&names, folder, &loader->arena);
    names_sort(&names);
    for (size_t i = 0; i < names.count && !*loader->cancel; i++) {
        const char *path = arena_printf(&loader->arena, "%s/%s", folder, names.items[i]);
        Error error;
        if (names.items[i][0] == '.')
            continue;
        if (!import_looks_like_model(path)) {
            if (is_folder(path) && depth < MAX_FOLDER_DEPTH)
                mount_folder(loader, path, depth + 1);
        } else if (!mount(loader, choose_id(loader, path), path, &error)) {
            log_message(LOG_LEVEL_WARNING, "%s is left out: %s", path, error.detail);
        }
    }
    ARRAY_FREE(names);
}

static bool mount_operand(Loader *loader, const char *path, Error *error) {
    if (strcmp(path, DEMO_ID) == 0 && access(path, F_OK) != 0)
        return is_taken(loader, DEMO_ID) || mount(loader, DEMO_ID, NULL, error);
    if (!is_folder(path) || import_looks_like_model(path))
        return mount(loader, choose_id(loader, path), path, error);
    size_t before = loader->ids.count;
    mount_folder(loader, path, 0);
    return loader->ids.count > before ||
           error_set(error, ERROR_UNSUPPORTED_FORMAT,
                     "%s holds no model that can be loaded. For the folder that keeps uploads, use --data",
                     path);
}

bool serve_models(Service *service, TextList paths, const atomic_bool *cancel, Error *error) {
    Loader loader = {.service = service, .cancel = cancel};
    bool ok = !service->settings.demo || mount(&loader, DEMO_ID, NULL, error);
    for (size_t i = 0; ok && i < paths.count && !*cancel; i++)
        ok = mount_operand(&loader, paths.items[i], error);
    ARRAY_FREE(loader.ids);
    arena_free(&loader.arena);
    return ok && !*cancel;
}
