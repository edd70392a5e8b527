#include "server/store/store.h"

#include <pthread.h>
#include <string.h>
#include <sys/queue.h>

#include "scene/base/clock.h"
#include "scene/base/spelling.h"
#include "server/monitor/log.h"
#include "server/store/scene_id.h"
#include "server/store/stored_scene.h"

enum {
    TIDY_SECONDS = 5,
    RETRY_MS = 30000 /* before a scene that would not open is tried again */
};

/* What is known of an id. It holds while the id's manifest keeps that stamp. */
typedef struct Slot {
    LIST_ENTRY(Slot) link;
    char id[SCENE_ID_MAX_BYTES + 1];
    Stamp stamp;
    const Scene *scene; /* NULL after a failure */
    bool opening;       /* then only the thread that opens it may change it */
    Error failure;
    double failed_ms;
} Slot;

struct Store {
    Directory directory;
    ImportLimits limits;
    pthread_mutex_t lock;
    pthread_cond_t opened, closed;
    LIST_HEAD(, Slot) slots;
    atomic_bool closing;
    pthread_t tidier;
};

const Directory *store_directory(const Store *store) {
    return &store->directory;
}

static Stamp current_stamp(const Store *store, const char *id) {
    return stamp_of(directory_manifest_path(&store->directory, id).text);
}

static Slot *slot_find(Store *store, const char *id) {
    Slot *slot = LIST_FIRST(&store->slots);
    while (slot && strcmp(slot->id, id) != 0)
        slot = LIST_NEXT(slot, link);
    return slot;
}

static Slot *slot_find_or_add(Store *store, const char *id) {
    Slot *slot = slot_find(store, id);
    if (!slot) {
        slot = memory_zeroed(1, sizeof *slot);
        memcpy(slot->id, id, strnlen(id, SCENE_ID_MAX_BYTES));
        LIST_INSERT_HEAD(&store->slots, slot, link);
    }
    return slot;
}

/* Takes the reference to `scene`. Both return the slot's earlier scene, to be released outside the lock:
 * unmapping a large file takes a while. */
static const Scene *slot_fill(Slot *slot, Stamp stamp, const Scene *scene) {
    const Scene *earlier = slot->scene;
    slot->scene = scene;
    slot->stamp = stamp;
    return earlier;
}

static const Scene *slot_remove(Slot *slot) {
    const Scene *earlier = slot->scene;
    LIST_REMOVE(slot, link);
    free(slot);
    return earlier;
}

/* Called under the lock, which it lets go meanwhile. */
static void slot_open(Store *store, Slot *slot, Stamp stamp) {
    slot->opening = true;
    const Scene *earlier = slot_fill(slot, stamp, NULL);
    pthread_mutex_unlock(&store->lock);
    scene_release(earlier);
    Error error = {0};
    const Scene *scene =
        stored_scene_open(&store->directory, slot->id, store->limits, &store->closing, &error);
    if (!scene) {
        error_set(&error, ERROR_IO,
                  "the stored scene \"%s\" cannot be opened: %s. Upload it again, or delete it", slot->id,
                  error.detail);
        if (!store->closing && stamp_equal(stamp, current_stamp(store, slot->id)))
            log_message(LOG_LEVEL_ERROR, "%s", error.detail);
    }
    pthread_mutex_lock(&store->lock);
    slot->scene = scene;
    slot->failure = error;
    slot->failed_ms = clock_ms();
    slot->opening = false;
    pthread_cond_broadcast(&store->opened);
}

/* Under the lock. */
static void refuse_unknown(Store *store, const char *id, Error *error) {
    Spelling spelling = {.typed = id};
    for (const Slot *slot = LIST_FIRST(&store->slots); slot; slot = LIST_NEXT(slot, link))
        if (slot->scene && strcmp(slot->id, id) != 0)
            spelling_offer(&spelling, slot->id);
    if (spelling.nearest && spelling_is_close(&spelling))
        error_set(error, ERROR_SCENE_NOT_FOUND, "there is no scene \"%s\"; did you mean \"%s\"?", id,
                  spelling.nearest);
    else
        error_set(error, ERROR_SCENE_NOT_FOUND,
                  "there is no scene \"%s\". GET /v1/scenes lists them, and PUT /v1/scenes/{id} uploads one",
                  id);
}

/* Under the lock. Returns false when it had to wait, by when the stamp may be out of date. */
static bool look_up(Store *store, const char *id, Stamp stamp, const Scene **scene, Error *error) {
    Slot *slot = slot_find(store, id);
    bool known = slot && stamp_equal(slot->stamp, stamp);
    if (slot && slot->opening) {
        pthread_cond_wait(&store->opened, &store->lock);
        return false;
    }
    if (known && slot->scene) {
        *scene = scene_retain(slot->scene);
    } else if (!stamp_exists(stamp)) {
        refuse_unknown(store, id, error);
    } else if (known && clock_ms() - slot->failed_ms < RETRY_MS) {
        *error = slot->failure;
    } else {
        slot_open(store, slot_find_or_add(store, id), stamp);
        return false;
    }
    return true;
}

const Scene *store_find(Store *store, const char *id, Error *error) {
    if (!scene_id_check(id, error))
        return NULL;
    const Scene *scene = NULL;
    for (bool settled = false; !settled;) {
        Stamp stamp = current_stamp(store, id);
        pthread_mutex_lock(&store->lock);
        settled = look_up(store, id, stamp, &scene, error);
        pthread_mutex_unlock(&store->lock);
    }
    return scene;
}

static void list_slots(Store *store, Arena *arena, Names *ids) {
    pthread_mutex_lock(&store->lock);
    for (const Slot *slot = LIST_FIRST(&store->slots); slot; slot = LIST_NEXT(slot, link))
        ARRAY_PUSH(*ids, arena_printf(arena, "%s", slot->id));
    pthread_mutex_unlock(&store->lock);
}

void store_list(Store *store, Arena *arena, Names *ids) {
    list_slots(store, arena, ids);
    directory_list(&store->directory, arena, ids);
    names_sort(ids);
}

/* Returns whether the id was being served without being stored. `scene` NULL forgets the id. */
static bool remember(Store *store, const char *id, Stamp stamp, const Scene *scene) {
    pthread_mutex_lock(&store->lock);
    Slot *slot = slot_find_or_add(store, id);
    bool was_mounted = slot->scene && !stamp_exists(slot->stamp);
    const Scene *earlier = NULL;
    if (!slot->opening)
        earlier = scene ? slot_fill(slot, stamp, scene_retain(scene)) : slot_remove(slot);
    pthread_mutex_unlock(&store->lock);
    scene_release(earlier);
    return was_mounted;
}

void store_mount(Store *store, const char *id, const Scene *scene) {
    pthread_mutex_lock(&store->lock);
    for (const Slot *slot; (slot = slot_find(store, id)) && slot->opening;)
        pthread_cond_wait(&store->opened, &store->lock);
    const Scene *earlier =
        slot_fill(slot_find_or_add(store, id), current_stamp(store, id), scene_retain(scene));
    pthread_mutex_unlock(&store->lock);
    scene_release(earlier);
}

bool store_commit(Store *store, const char *id, const Staging *staging, const Manifest *manifest,
                  const Scene *scene, bool *replaced, Error *error) {
    if (!manifest_write(staging->manifest.text, manifest, error))
        return false;
    Stamp stamp = stamp_of(staging->manifest.text); /* a rename keeps it */
    if (!directory_commit(&store->directory, id, staging, manifest->revision, replaced, error))
        return false;
    *replaced |= remember(store, id, stamp, scene);
    return true;
}

bool store_delete(Store *store, const char *id, Error *error) {
    bool existed = false;
    if (!scene_id_check(id, error) || !directory_delete(&store->directory, id, &existed, error))
        return false;
    existed |= remember(store, id, (Stamp){0}, NULL);
    if (!existed) {
        pthread_mutex_lock(&store->lock);
        refuse_unknown(store, id, error);
        pthread_mutex_unlock(&store->lock);
    }
    return existed;
}

StoreStats store_stats(Store *store) {
    StoreStats stats = {0};
    pthread_mutex_lock(&store->lock);
    for (const Slot *slot = LIST_FIRST(&store->slots); slot; slot = LIST_NEXT(slot, link)) {
        if (slot->scene) {
            stats.scenes++;
            stats.triangles += slot->scene->triangles;
            stats.mapped_bytes += slot->scene->file_size;
        }
    }
    pthread_mutex_unlock(&store->lock);
    return stats;
}

/* A scene that another replica has replaced or deleted holds its disk space until it is let go here. */
static void forget_if_outdated(Store *store, const char *id) {
    Stamp stamp = current_stamp(store, id);
    pthread_mutex_lock(&store->lock);
    Slot *slot = slot_find(store, id);
    /* A slot that was filled since that stat is not outdated, so look again before dropping one. */
    bool outdated = slot && !slot->opening && !stamp_equal(slot->stamp, stamp) &&
                    !stamp_equal(slot->stamp, current_stamp(store, id));
    const Scene *earlier = outdated ? slot_remove(slot) : NULL;
    pthread_mutex_unlock(&store->lock);
    scene_release(earlier);
}

static void open_ahead(Store *store, const char *id) {
    Error logged;
    scene_release(store_find(store, id, &logged));
}

static void for_each_id(Store *store, void (*list)(Store *, Arena *, Names *),
                        void (*visit)(Store *, const char *)) {
    Arena arena = {0};
    Names ids = {0};
    list(store, &arena, &ids);
    for (size_t i = 0; i < ids.count && !store->closing; i++)
        visit(store, ids.items[i]);
    ARRAY_FREE(ids);
    arena_free(&arena);
}

/* Returns false when the store is closing. */
static bool rest(Store *store) {
    struct timespec until;
    clock_gettime(CLOCK_MONOTONIC, &until);
    until.tv_sec += TIDY_SECONDS;
    pthread_mutex_lock(&store->lock);
    if (!store->closing)
        pthread_cond_clockwait(&store->closed, &store->lock, CLOCK_MONOTONIC, &until);
    pthread_mutex_unlock(&store->lock);
    return !store->closing;
}

static void *tidy(void *context) {
    Store *store = context;
    for_each_id(store, store_list, open_ahead);
    while (rest(store)) {
        for_each_id(store, list_slots, forget_if_outdated);
        directory_sweep(&store->directory);
    }
    return NULL;
}

Store *store_open(const StoreDesc *desc, Error *error) {
    Store *store = memory_zeroed(1, sizeof *store);
    store->limits = desc->limits;
    pthread_mutex_init(&store->lock, NULL);
    pthread_cond_init(&store->opened, NULL);
    pthread_cond_init(&store->closed, NULL);
    if (directory_open(&store->directory, desc->path, desc->max_bytes, error) &&
        (pthread_create(&store->tidier, NULL, tidy, store) == 0 ||
         error_set(error, ERROR_IO, "cannot start a thread: raise the limit on processes")))
        return store;
    free(store);
    return NULL;
}

void store_cancel(Store *store) {
    pthread_mutex_lock(&store->lock);
    store->closing = true;
    pthread_cond_signal(&store->closed);
    pthread_mutex_unlock(&store->lock);
}

void store_close(Store *store) {
    if (!store)
        return;
    store_cancel(store);
    pthread_join(store->tidier, NULL);
    for (Slot *slot = LIST_FIRST(&store->slots), *next; slot; slot = next) {
        next = LIST_NEXT(slot, link);
        scene_release(slot_remove(slot));
    }
    pthread_cond_destroy(&store->opened);
    pthread_cond_destroy(&store->closed);
    pthread_mutex_destroy(&store->lock);
    free(store);
}
