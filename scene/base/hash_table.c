#include "scene/base/hash_table.h"

#include "scene/base/memory.h"

typedef struct HashSlot {
    Hash key;
    uint64_t value_plus_one; /* 0 in a free slot */
} HashSlot;

/* The slot that has the key, or the free one where it belongs. */
static HashSlot *find_slot(const HashTable *table, Hash key) {
    size_t mask = table->capacity - 1;
    size_t at = key.low & mask;
    while (table->slots[at].value_plus_one && !hash_equal(table->slots[at].key, key))
        at = (at + 1) & mask;
    return &table->slots[at];
}

static void grow(HashTable *table) {
    HashTable larger = {.count = table->count, .capacity = MAX(2 * table->capacity, 16)};
    larger.slots = memory_zeroed(larger.capacity, sizeof *larger.slots);
    for (size_t i = 0; i < table->capacity; i++)
        if (table->slots[i].value_plus_one)
            *find_slot(&larger, table->slots[i].key) = table->slots[i];
    free(table->slots);
    *table = larger;
}

uint64_t hash_table_intern(HashTable *table, Hash key, uint64_t value) {
    if (4 * table->count >= 3 * table->capacity)
        grow(table);
    HashSlot *slot = find_slot(table, key);
    if (!slot->value_plus_one) {
        *slot = (HashSlot){key, value + 1};
        table->count++;
    }
    return slot->value_plus_one - 1;
}

bool hash_table_find(const HashTable *table, Hash key, uint64_t *value) {
    uint64_t found = table->capacity ? find_slot(table, key)->value_plus_one : 0;
    if (found)
        *value = found - 1;
    return found != 0;
}

void hash_table_free(HashTable *table) {
    free(table->slots);
    *table = (HashTable){0};
}
