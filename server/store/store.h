/* The scenes that the daemon serves, by id: those in the data directory, and those mounted from the command
 * line. Each look-up costs one stat, by which it notices what another replica has changed. Thread-safe. */
#pragma once

#include "server/store/directory.h"

typedef struct Store Store;

typedef struct StoreDesc {
    const char *path; /* of the data directory */
    uint64_t max_bytes;
    ImportLimits limits; /* for rebuilding packed files */
} StoreDesc;

typedef struct StoreStats {
    size_t scenes; /* that are open */
    uint64_t triangles, mapped_bytes;
} StoreStats;

/* Starts a thread that opens the stored scenes, and from then on sweeps up after other replicas. */
Store *store_open(const StoreDesc *desc, Error *error);
/* Ends any rebuild, so that those who wait for it can return. */
void store_cancel(Store *store);
/* Null-safe. Scenes that are still held stay valid. */
void store_close(Store *store);

const Directory *store_directory(const Store *store);

/* Returns a scene with one reference, after waiting for any rebuild of it. */
const Scene *store_find(Store *store, const char *id, Error *error);
/* Appends ids, sorted by their bytes. They live in `arena`. store_find may yet fail for one. */
void store_list(Store *store, Arena *arena, Names *ids);

/* Serves the scene under that id, without storing it, until the id is uploaded to or deleted. */
void store_mount(Store *store, const char *id, const Scene *scene);
/* Stores what is staged, of which `scene` is the packed file. */
bool store_commit(Store *store, const char *id, const Staging *staging, const Manifest *manifest,
                  const Scene *scene, bool *replaced, Error *error);
bool store_delete(Store *store, const char *id, Error *error);

StoreStats store_stats(Store *store);
