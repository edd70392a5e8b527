/* A folder on disk as a source's volume. */
#include <dirent.h>
#include <fcntl.h>
#include <limits.h>
#include <sys/stat.h>
#include <unistd.h>

#include "scene/import/source/source.h"

/* Follows links, and returns whether the path then still lies in the root. */
static bool resolve_within(const char *root, const char *path, Arena *arena, char real[PATH_MAX]) {
    size_t length = strcmp(root, "/") == 0 ? 0 : strlen(root);
    return realpath(arena_printf(arena, "%s/%s", root, path), real) && strncmp(real, root, length) == 0 &&
           (real[length] == '/' || real[length] == '\0');
}

static bool is_folder(DIR *listing, const struct dirent *entry) {
    struct stat status;
    if (entry->d_type != DT_LNK && entry->d_type != DT_UNKNOWN)
        return entry->d_type == DT_DIR;
    return fstatat(dirfd(listing), entry->d_name, &status, 0) == 0 && S_ISDIR(status.st_mode);
}

static void list_folder(void *root, Source *source, const char *folder, SourceEntries *entries) {
    Arena *arena = source_arena(source);
    char real[PATH_MAX];
    DIR *listing = resolve_within(root, folder, arena, real) ? opendir(real) : NULL;
    if (!listing)
        return;
    for (const struct dirent *entry = NULL; (entry = readdir(listing));) {
        if (strcmp(entry->d_name, ".") == 0 || strcmp(entry->d_name, "..") == 0)
            continue;
        const char *slash = is_folder(listing, entry) ? "/" : "";
        ARRAY_PUSH(*entries,
                   (SourceEntry){.path = arena_printf(arena, "%s%s%s", folder, entry->d_name, slash)});
    }
    closedir(listing);
}

static bool read_file(void *root, Source *source, const SourceEntry *entry, size_t wanted, Bytes *bytes,
                      Error *error) {
    (void)wanted; /* mapping the whole costs no more */
    char real[PATH_MAX];
    if (!resolve_within(root, entry->path, source_arena(source), real))
        return error_set(error, ERROR_MISSING_FILE,
                         "%s is a link to outside the model's folder, where nothing is read; put the file "
                         "itself there",
                         entry->path);
    int descriptor = open(real, O_RDONLY | O_CLOEXEC | O_NOFOLLOW | O_NONBLOCK);
    struct stat status;
    bool ok = descriptor >= 0 && fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode)
                  ? source_read_descriptor(source, descriptor, entry->path, bytes, error)
                  : error_set(error, ERROR_MISSING_FILE, "%s is not a readable file; check its permissions",
                              entry->path);
    if (descriptor >= 0)
        close(descriptor);
    return ok;
}

void source_mount_folder(Source *source, const char *folder) {
    Volume volume = {.state = memory_copy_text(folder),
                     .place = "in the model's folder; put it there",
                     .list = list_folder,
                     .read = read_file,
                     .destroy = free};
    source_mount(source, &volume, NULL);
}
