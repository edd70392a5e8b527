/* A thread-safe cache under a byte budget, which drops what was used least recently. Values are immutable
 * and held by reference, so one that is dropped lives until its last user releases it. */
#pragma once

#include "scene/base/hash.h"

typedef struct Cache Cache;
typedef struct CacheEntry CacheEntry;

typedef struct CacheStats {
    size_t bytes, budget, entries;
    uint64_t hits, misses;
} CacheStats;

Cache *cache_create(size_t budget);
/* Null-safe. Entries still held stay valid. */
void cache_destroy(Cache *cache);

/* Returns a held entry, or NULL. */
CacheEntry *cache_find(Cache *cache, Hash key);
/* Takes ownership of `value`, replaces any entry of that key, and returns a held entry. A value larger than
 * the budget is not kept past its release. */
CacheEntry *cache_add(Cache *cache, Hash key, void *value, size_t bytes, void (*destroy)(void *value));

void *cache_entry_value(const CacheEntry *entry);
CacheEntry *cache_entry_retain(CacheEntry *entry);
/* Null-safe. */
void cache_entry_release(CacheEntry *entry);

CacheStats cache_stats(Cache *cache);
