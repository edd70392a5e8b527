#include "server/cli/model.h"

#include <signal.h>
#include <string.h>
#include <sys/stat.h>

#include "scene/base/file.h"
#include "scene/demo/demo.h"
#include "scene/import/import.h"
#include "server/cli/progress.h"

static const int ending_signals[] = {SIGINT, SIGTERM, SIGHUP};
static atomic_bool interrupted;
static atomic_int held_signal;

static void hold_signal(int number) {
    held_signal = number;
    interrupted = true;
}

/* While there is a scratch folder, a signal only cancels the import. It is raised again afterwards. */
static void signals_hold(struct sigaction previous[]) {
    for (size_t i = 0; i < COUNT_OF(ending_signals); i++) {
        sigaction(ending_signals[i], NULL, &previous[i]);
        if (previous[i].sa_handler != SIG_IGN)
            sigaction(ending_signals[i],
                      &(struct sigaction){.sa_handler = hold_signal, .sa_flags = SA_RESTART}, NULL);
    }
}

static void signals_release(const struct sigaction previous[]) {
    for (size_t i = 0; i < COUNT_OF(ending_signals); i++)
        sigaction(ending_signals[i], &previous[i], NULL);
    if (atomic_exchange(&interrupted, false))
        raise(held_signal);
}

static bool pack_demo(const char *packed_path, UpAxis up, Progress progress, Error *error) {
    Draft *draft = draft_create(NULL);
    demo_generate(draft, &(DemoDesc){.triangles = DEMO_DEFAULT_TRIANGLES});
    draft->up = up ? up : draft->up;
    bool ok = scene_build(&(BuildDesc){draft, packed_path, .progress = progress}, error);
    draft_destroy(draft);
    return ok;
}

bool model_pack_demo(const char *packed_path, Error *error) {
    return pack_demo(packed_path, UP_UNKNOWN, (Progress){0}, error);
}

static bool is_demo(const char *path) {
    struct stat status;
    return strcmp(path, DEMO_ID) == 0 && (stat(path, &status) != 0 || !import_looks_like_model(path));
}

static const Scene *load_through(const char *folder, const ModelDesc *desc, Error *error) {
    Arena arena = {0};
    ProgressBar bar;
    ImportDesc import = {.path = desc->path,
                         .up = desc->up,
                         .packed_path = arena_printf(&arena, "%s/scene", folder),
                         .limits = desc->limits,
                         .progress = progress_bar_begin(&bar, model_id(desc->path, &arena)),
                         .cancel = &interrupted};
    bool ok = is_demo(desc->path) ? pack_demo(import.packed_path, desc->up, import.progress, error)
                                  : import_run(&import, error);
    progress_bar_end(&bar);
    const Scene *scene = ok ? scene_open(import.packed_path, error) : NULL;
    arena_free(&arena);
    return scene;
}

const Scene *model_load(const ModelDesc *desc, Error *error) {
    struct sigaction previous[COUNT_OF(ending_signals)];
    signals_hold(previous);
    char *folder = folder_create_temporary(error);
    const Scene *scene = folder ? load_through(folder, desc, error) : NULL;
    if (folder)
        folder_remove(folder);
    free(folder);
    signals_release(previous);
    return scene;
}

static void cut_extension(char *name) {
    char *dot = strrchr(name, '.');
    if (dot && dot > name)
        *dot = '\0';
}

const char *model_id(const char *path, Arena *arena) {
    struct stat status;
    bool is_folder = stat(path, &status) == 0 && S_ISDIR(status.st_mode);
    bool is_unnamed = is_folder && (!*basename(path) || *basename(path) == '.'); /* such as "." or "plant/" */
    char *full = is_unnamed ? realpath(path, NULL) : NULL;
    char *name = arena_printf(arena, "%s", basename(full ? full : path));
    free(full);
    if (is_folder)
        return name;
    size_t length = strlen(name);
    if (length > 3 && strcasecmp(name + length - 3, ".gz") == 0)
        cut_extension(name);
    cut_extension(name);
    return name;
}
