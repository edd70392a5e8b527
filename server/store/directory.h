/* The data directory, which several processes may share. docs/operations.md describes its format.
 *
 * New files are made in a staging folder, synced, and renamed into place with the manifest last, so a crash
 * at any moment leaves a whole revision. Changes take turns by a file lock; reading takes none. Thread-safe.
 */
#pragma once

#include "server/store/manifest.h"
#include "server/store/names.h"

enum {
    DIRECTORY_FORMAT = 1
};

typedef struct Directory {
    char root[PATH_MAX / 2];
    uint64_t max_bytes; /* of all stored scenes */
} Directory;

typedef struct Path {
    char text[PATH_MAX];
} Path;

/* A scratch folder. Its lock, which ends with its process, tells others that it is not litter. */
typedef struct Staging {
    Path folder, original, packed, manifest;
    int lock;
} Staging;

/* Creates it if need be, checks its format, and sweeps it. */
bool directory_open(Directory *directory, const char *root, uint64_t max_bytes, Error *error);
/* Removes what dead processes have left. */
void directory_sweep(const Directory *directory);

Path directory_manifest_path(const Directory *directory, const char *id);
Path directory_original_path(const Directory *directory, const char *id, Hash revision);
Path directory_packed_path(const Directory *directory, const char *id, Hash revision);

/* Appends the ids that may be stored, in no order. They live in `arena`. */
void directory_list(const Directory *directory, Arena *arena, Names *ids);

/* The bytes that stored scenes take, leaving out `except`, which may be NULL. */
uint64_t directory_bytes(const Directory *directory, const char *except);
/* Refuses more than max_bytes in all. */
bool directory_check_room(const Directory *directory, uint64_t bytes, Error *error);

bool staging_create(const Directory *directory, Staging *staging, Error *error);
void staging_destroy(Staging *staging);

/* Makes the staged original, packed file and manifest the scene's current revision, durably. */
bool directory_commit(const Directory *directory, const char *id, const Staging *staging, Hash revision,
                      bool *replaced, Error *error);
/* Puts the staged packed file in place, unless the scene has moved on to another revision. */
bool directory_commit_packed(const Directory *directory, const char *id, const Staging *staging,
                             Hash revision, Error *error);
bool directory_delete(const Directory *directory, const char *id, bool *existed, Error *error);
