#include "scene/base/memory.h"

#include <stdio.h>
#include <string.h>

#include "scene/base/heap.h"

static void *checked(void *block, size_t size) {
    if (!block) {
        fputs("partshot: out of memory\n", stderr);
        _Exit(MEMORY_EXIT_STATUS);
    }
    heap_note_block(block, size);
    return block;
}

void *memory_zeroed(size_t count, size_t size) {
    return checked(calloc(MAX(count, 1), MAX(size, 1)), count * size);
}

void *memory_resize(void *block, size_t count, size_t size) {
    return checked(reallocarray(block, MAX(count, 1), MAX(size, 1)), count * size);
}

void *memory_copy(const void *source, size_t size) {
    void *copy = memory_resize(NULL, size, 1);
    return size ? memcpy(copy, source, size) : copy;
}

char *memory_copy_text(const char *text) {
    return memory_copy(text, strlen(text) + 1);
}

void *memory_grow(void *block, size_t *capacity, size_t needed, size_t size) {
    if (block && needed <= *capacity)
        return block;
    *capacity = MAX(needed, *capacity + *capacity / 2 + 8);
    return memory_resize(block, *capacity, size);
}
