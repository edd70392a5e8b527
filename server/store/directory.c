#include "server/store/directory.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#include "scene/base/file.h"

#define ORIGINAL_SUFFIX ".original"
#define PACKED_SUFFIX ".pack"

__attribute__((format(printf, 1, 2))) static Path path_of(const char *format, ...) {
    Path path;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(path.text, sizeof path.text, format, arguments);
    va_end(arguments);
    return path;
}

static Path scenes_path(const Directory *directory) {
    return path_of("%s/scenes", directory->root);
}

static Path work_path(const Directory *directory) {
    return path_of("%s/work", directory->root);
}

static Path scene_path(const Directory *directory, const char *id) {
    return path_of("%s/scenes/%s", directory->root, id);
}

static Path revision_path(const Directory *directory, const char *id, Hash revision, const char *suffix) {
    char name[REVISION_SIZE];
    revision_format(revision, name);
    return path_of("%s/scenes/%s/%s%s", directory->root, id, name, suffix);
}

Path directory_manifest_path(const Directory *directory, const char *id) {
    return path_of("%s/scenes/%s/manifest.json", directory->root, id);
}

Path directory_original_path(const Directory *directory, const char *id, Hash revision) {
    return revision_path(directory, id, revision, ORIGINAL_SUFFIX);
}

Path directory_packed_path(const Directory *directory, const char *id, Hash revision) {
    return revision_path(directory, id, revision, PACKED_SUFFIX);
}

void directory_list(const Directory *directory, Arena *arena, Names *ids) {
    names_read_folder(ids, scenes_path(directory).text, arena);
}

/* Returns a descriptor, or -1. Each call opens the file anew, so threads exclude each other too. */
static int lock_file(const char *path, int operation) {
    int lock = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    while (lock >= 0 && flock(lock, operation) != 0) {
        int cause = errno;
        if (cause != EINTR) {
            close(lock);
            lock = -1;
            errno = cause;
        }
    }
    return lock;
}

static void unlock(int lock) {
    if (lock < 0)
        return;
    flock(lock, LOCK_UN); /* a child between fork and exec may hold a copy of the descriptor */
    close(lock);
}

static int lock_directory(const Directory *directory, Error *error) {
    Path path = path_of("%s/lock", directory->root);
    int lock = lock_file(path.text, LOCK_EX);
    if (lock < 0)
        error_set_errno(error, "lock", path.text);
    return lock;
}

static bool sync_path(const char *path, Error *error) {
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    /* Some file systems cannot sync a folder, and say EINVAL. */
    bool ok = (descriptor >= 0 && (fsync(descriptor) == 0 || errno == EINVAL)) ||
              error_set_errno(error, "sync", path);
    if (descriptor >= 0)
        close(descriptor);
    return ok;
}

static bool move(const char *from, const char *to, Error *error) {
    return rename(from, to) == 0 || error_set_errno(error, "create", to);
}

/* Under the lock. Removes the scene's files of other revisions than its manifest's, and an empty folder. */
static void prune(const Directory *directory, const char *id) {
    Manifest manifest = {0};
    Error error;
    if (!manifest_read(directory_manifest_path(directory, id).text, &manifest, &error) &&
        error.code != ERROR_SCENE_NOT_FOUND)
        return; /* with a damaged manifest, any of them may be the one to save */
    char current[REVISION_SIZE];
    revision_format(manifest.revision, current);
    Path folder = scene_path(directory, id);
    Arena arena = {0};
    Names names = {0};
    names_read_folder(&names, folder.text, &arena);
    for (size_t i = 0; i < names.count; i++) {
        const char *name = names.items[i];
        const char *suffix = name + strnlen(name, REVISION_SIZE - 1);
        if ((strcmp(suffix, ORIGINAL_SUFFIX) == 0 || strcmp(suffix, PACKED_SUFFIX) == 0) &&
            strncmp(name, current, REVISION_SIZE - 1) != 0)
            unlink(path_of("%s/%s", folder.text, name).text);
    }
    rmdir(folder.text);
    ARRAY_FREE(names);
    arena_free(&arena);
}

/* Under the lock, under which staging folders are also made. Returns whether any was a dead process's. */
static bool remove_dead_stagings(const Directory *directory, Arena *arena) {
    Path work = work_path(directory);
    Names names = {0};
    names_read_folder(&names, work.text, arena);
    bool found = false;
    for (size_t i = 0; i < names.count; i++) {
        int lock = lock_file(path_of("%s/%s/lock", work.text, names.items[i]).text, LOCK_EX | LOCK_NB);
        unlock(lock);
        if (lock >= 0) {
            folder_remove(path_of("%s/%s", work.text, names.items[i]).text);
            found = true;
        }
    }
    ARRAY_FREE(names);
    return found;
}

/* Under the lock. */
static void sweep(const Directory *directory, bool thoroughly) {
    Arena arena = {0};
    Names ids = {0};
    if (remove_dead_stagings(directory, &arena) || thoroughly)
        directory_list(directory, &arena, &ids);
    for (size_t i = 0; i < ids.count; i++)
        prune(directory, ids.items[i]);
    ARRAY_FREE(ids);
    arena_free(&arena);
}

void directory_sweep(const Directory *directory) {
    Error ignored;
    int lock = lock_directory(directory, &ignored);
    if (lock >= 0)
        sweep(directory, false);
    unlock(lock);
}

static bool write_format(const Directory *directory, const char *path, Error *error) {
    if (access(scenes_path(directory).text, F_OK) == 0 || access(work_path(directory).text, F_OK) == 0)
        return error_set(error, ERROR_IO,
                         "%s has a scenes or work folder but no format-version, so it may be another "
                         "program's. Give --data an empty or new folder",
                         directory->root);
    Path fresh = path_of("%s.new", path);
    char text[16];
    int length = snprintf(text, sizeof text, "%d\n", DIRECTORY_FORMAT);
    return file_write(fresh.text, text, (size_t)length, error) && sync_path(fresh.text, error) &&
           move(fresh.text, path, error);
}

static bool check_format(const Directory *directory, Error *error) {
    Path path = path_of("%s/format-version", directory->root);
    if (access(path.text, F_OK) != 0)
        return write_format(directory, path.text, error);
    Buffer text = {0};
    bool ok = file_read(path.text, &text, error);
    long format = ok ? strtol(text.bytes, NULL, 10) : 0;
    buffer_free(&text);
    if (ok && format > DIRECTORY_FORMAT)
        return error_set(error, ERROR_IO,
                         "%s has data format version %ld, and this partshot reads only %d. Upgrade partshot, "
                         "or give --data another folder",
                         directory->root, format, DIRECTORY_FORMAT);
    return ok && (format == DIRECTORY_FORMAT ||
                  error_set(error, ERROR_IO, "%s is damaged: it should hold the data format version, %d",
                            path.text, DIRECTORY_FORMAT));
}

bool directory_open(Directory *directory, const char *root, uint64_t max_bytes, Error *error) {
    *directory = (Directory){.max_bytes = max_bytes};
    if ((size_t)snprintf(directory->root, sizeof directory->root, "%s", root) >= sizeof directory->root)
        return error_set(error, ERROR_INVALID_VALUE, "the path of --data is too long; choose a shorter one");
    int lock = folder_create(root, error) ? lock_directory(directory, error) : -1;
    if (lock < 0)
        return error_set(error, error->code, "%s. Give --data a folder that this user can write",
                         error->detail);
    bool ok = check_format(directory, error) && folder_create(scenes_path(directory).text, error) &&
              folder_create(work_path(directory).text, error) && sync_path(root, error);
    if (ok)
        sweep(directory, true);
    unlock(lock);
    return ok;
}

uint64_t directory_bytes(const Directory *directory, const char *except) {
    Arena arena = {0};
    Names ids = {0};
    Names files = {0};
    uint64_t bytes = 0;
    directory_list(directory, &arena, &ids);
    for (size_t i = 0; i < ids.count; i++) {
        Path folder = scene_path(directory, ids.items[i]);
        files.count = 0;
        if (!except || strcmp(ids.items[i], except) != 0)
            names_read_folder(&files, folder.text, &arena);
        for (size_t j = 0; j < files.count; j++)
            bytes += stamp_of(path_of("%s/%s", folder.text, files.items[j]).text).size;
    }
    ARRAY_FREE(ids);
    ARRAY_FREE(files);
    arena_free(&arena);
    return bytes;
}

bool directory_check_room(const Directory *directory, uint64_t bytes, Error *error) {
    return bytes <= directory->max_bytes ||
           error_set(error, ERROR_STORAGE_FULL,
                     "the stored scenes would take more than %" PRIu64
                     " bytes (--max-storage). Delete a scene, or raise the limit",
                     directory->max_bytes);
}

bool staging_create(const Directory *directory, Staging *staging, Error *error) {
    int lock = lock_directory(directory, error);
    if (lock < 0)
        return false;
    char *folder = staging->folder.text;
    staging->folder = path_of("%s/XXXXXX", work_path(directory).text);
    staging->lock = mkdtemp(folder) ? lock_file(path_of("%s/lock", folder).text, LOCK_EX) : -1;
    if (staging->lock < 0) {
        error_set_errno(error, "create", folder);
        rmdir(folder);
    }
    unlock(lock);
    staging->original = path_of("%s/original", folder);
    staging->packed = path_of("%s/packed", folder);
    staging->manifest = path_of("%s/manifest", folder);
    return staging->lock >= 0;
}

void staging_destroy(Staging *staging) {
    folder_remove(staging->folder.text);
    unlock(staging->lock);
}

/* Under the lock. */
static bool install(const Directory *directory, const char *id, const Staging *staging, Hash revision,
                    Error *error) {
    Path folder = scene_path(directory, id);
    uint64_t added = stamp_of(staging->original.text).size + stamp_of(staging->packed.text).size +
                     stamp_of(staging->manifest.text).size;
    return directory_check_room(directory, directory_bytes(directory, id) + added, error) &&
           folder_create(folder.text, error) && sync_path(scenes_path(directory).text, error) &&
           move(staging->original.text, directory_original_path(directory, id, revision).text, error) &&
           move(staging->packed.text, directory_packed_path(directory, id, revision).text, error) &&
           sync_path(folder.text, error) &&
           move(staging->manifest.text, directory_manifest_path(directory, id).text, error) &&
           sync_path(folder.text, error);
}

bool directory_commit(const Directory *directory, const char *id, const Staging *staging, Hash revision,
                      bool *replaced, Error *error) {
    bool durable = sync_path(staging->manifest.text, error) && sync_path(staging->original.text, error) &&
                   sync_path(staging->packed.text, error);
    int lock = durable ? lock_directory(directory, error) : -1;
    if (lock < 0)
        return false;
    *replaced = access(directory_manifest_path(directory, id).text, F_OK) == 0;
    bool ok = install(directory, id, staging, revision, error);
    prune(directory, id);
    unlock(lock);
    return ok;
}

bool directory_commit_packed(const Directory *directory, const char *id, const Staging *staging,
                             Hash revision, Error *error) {
    int lock = sync_path(staging->packed.text, error) ? lock_directory(directory, error) : -1;
    if (lock < 0)
        return false;
    bool ok = access(directory_original_path(directory, id, revision).text, F_OK) != 0 ||
              move(staging->packed.text, directory_packed_path(directory, id, revision).text, error);
    unlock(lock);
    return ok;
}

bool directory_delete(const Directory *directory, const char *id, bool *existed, Error *error) {
    int lock = lock_directory(directory, error);
    if (lock < 0)
        return false;
    Path manifest = directory_manifest_path(directory, id);
    *existed = unlink(manifest.text) == 0;
    bool ok = *existed ? sync_path(scene_path(directory, id).text, error)
                       : errno == ENOENT || error_set_errno(error, "remove", manifest.text);
    prune(directory, id);
    unlock(lock);
    return ok;
}
