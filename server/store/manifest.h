/* A stored scene's manifest: which revision is current, and how its original is to be read. */
#pragma once

#include <limits.h>
#include <sys/stat.h>

#include "api/results.h"
#include "scene/import/import.h"

/* Tells one manifest file from another without reading it. All zero is none. */
typedef struct Stamp {
    uint64_t inode, modified_ns, size;
} Stamp;

typedef struct Manifest {
    Hash revision;
    UpAxis up;                   /* the upload's hint */
    char filename[NAME_MAX + 1]; /* likewise, or empty */
} Manifest;

/* Fails with ERROR_SCENE_NOT_FOUND when there is no such file. */
bool manifest_read(const char *path, Manifest *manifest, Error *error);
bool manifest_write(const char *path, const Manifest *manifest, Error *error);

/* The revision of an original with this hash under the manifest's hints. */
Hash manifest_revision_of(const Manifest *manifest, XXH128_hash_t contents);

/* How to import an original under the manifest's hints. It points to all three arguments. */
ImportDesc manifest_import(const Manifest *manifest, const char *original_path, const char *packed_path);

Stamp stamp_of(const char *path);

static inline bool stamp_equal(Stamp a, Stamp b) {
    return a.inode == b.inode && a.modified_ns == b.modified_ns && a.size == b.size;
}

static inline bool stamp_exists(Stamp stamp) {
    return !stamp_equal(stamp, (Stamp){0});
}
