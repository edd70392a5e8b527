#include "scene/base/cache.h"

#include <pthread.h>
#include <stdatomic.h>
#include <sys/queue.h>

#include "scene/base/memory.h"

enum {
    BUCKET_COUNT = 4096
};

struct CacheEntry {
    TAILQ_ENTRY(CacheEntry) by_age;
    LIST_ENTRY(CacheEntry) in_bucket;
    Hash key;
    void *value;
    size_t bytes;
    void (*destroy)(void *value);
    atomic_int references;
};

struct Cache {
    pthread_mutex_t lock;
    TAILQ_HEAD(, CacheEntry) oldest_first;
    LIST_HEAD(, CacheEntry) buckets[BUCKET_COUNT];
    CacheStats stats;
};

Cache *cache_create(size_t budget) {
    Cache *cache = memory_zeroed(1, sizeof *cache);
    pthread_mutex_init(&cache->lock, NULL);
    TAILQ_INIT(&cache->oldest_first);
    cache->stats.budget = budget;
    return cache;
}

static void drop(Cache *cache, CacheEntry *entry) {
    TAILQ_REMOVE(&cache->oldest_first, entry, by_age);
    LIST_REMOVE(entry, in_bucket);
    cache->stats.bytes -= entry->bytes;
    cache->stats.entries--;
    cache_entry_release(entry);
}

static void shrink_to(Cache *cache, size_t bytes) {
    CacheEntry *entry = TAILQ_FIRST(&cache->oldest_first);
    while (entry && cache->stats.bytes > bytes) {
        CacheEntry *next = TAILQ_NEXT(entry, by_age);
        drop(cache, entry);
        entry = next;
    }
}

void cache_destroy(Cache *cache) {
    if (!cache)
        return;
    shrink_to(cache, 0);
    pthread_mutex_destroy(&cache->lock);
    free(cache);
}

static CacheEntry *look_up(Cache *cache, Hash key) {
    CacheEntry *entry = LIST_FIRST(&cache->buckets[key.low % BUCKET_COUNT]);
    while (entry && !hash_equal(entry->key, key))
        entry = LIST_NEXT(entry, in_bucket);
    return entry;
}

CacheEntry *cache_find(Cache *cache, Hash key) {
    pthread_mutex_lock(&cache->lock);
    CacheEntry *entry = look_up(cache, key);
    if (entry) {
        TAILQ_REMOVE(&cache->oldest_first, entry, by_age);
        TAILQ_INSERT_TAIL(&cache->oldest_first, entry, by_age);
        cache_entry_retain(entry);
        cache->stats.hits++;
    } else {
        cache->stats.misses++;
    }
    pthread_mutex_unlock(&cache->lock);
    return entry;
}

CacheEntry *cache_add(Cache *cache, Hash key, void *value, size_t bytes, void (*destroy)(void *value)) {
    CacheEntry *entry = memory_zeroed(1, sizeof *entry);
    *entry = (CacheEntry){
        .key = key, .value = value, .bytes = bytes + sizeof *entry, .destroy = destroy, .references = 1};
    if (entry->bytes > cache->stats.budget)
        return entry;
    pthread_mutex_lock(&cache->lock);
    CacheEntry *replaced = look_up(cache, key);
    if (replaced)
        drop(cache, replaced);
    shrink_to(cache, cache->stats.budget - entry->bytes);
    TAILQ_INSERT_TAIL(&cache->oldest_first, entry, by_age);
    LIST_INSERT_HEAD(&cache->buckets[key.low % BUCKET_COUNT], entry, in_bucket);
    cache->stats.bytes += entry->bytes;
    cache->stats.entries++;
    cache_entry_retain(entry);
    pthread_mutex_unlock(&cache->lock);
    return entry;
}

void *cache_entry_value(const CacheEntry *entry) {
    return entry->value;
}

CacheEntry *cache_entry_retain(CacheEntry *entry) {
    atomic_fetch_add(&entry->references, 1);
    return entry;
}

void cache_entry_release(CacheEntry *entry) {
    if (!entry || atomic_fetch_sub(&entry->references, 1) > 1)
        return;
    entry->destroy(entry->value);
    free(entry);
}

CacheStats cache_stats(Cache *cache) {
    pthread_mutex_lock(&cache->lock);
    CacheStats stats = cache->stats;
    pthread_mutex_unlock(&cache->lock);
    return stats;
}
