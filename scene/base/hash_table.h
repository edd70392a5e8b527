/* Gives equal things one number, by their content hash. A zeroed HashTable is empty. */
#pragma once

#include "scene/base/hash.h"

typedef struct HashTable {
    struct HashSlot *slots;
    size_t count, capacity;
} HashTable;

/* Returns the value kept for `key`, after keeping `value` if the key is new. */
uint64_t hash_table_intern(HashTable *table, Hash key, uint64_t value);
/* Returns false for an unknown key. */
bool hash_table_find(const HashTable *table, Hash key, uint64_t *value);
void hash_table_free(HashTable *table);

static inline Hash hash_of(const void *bytes, size_t size) {
    XXH128_hash_t hash = XXH3_128bits(bytes, size);
    return (Hash){hash.low64, hash.high64};
}
