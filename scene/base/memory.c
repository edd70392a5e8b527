#include "scene/base/memory.h"

#include <malloc.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

static void *checked(void *block) {
    if (!block) {
        fputs("partshot: out of memory\n", stderr);
        _Exit(MEMORY_EXIT_STATUS);
    }
    return block;
}

void *memory_zeroed(size_t count, size_t size) {
    return checked(calloc(MAX(count, 1), MAX(size, 1)));
}

void *memory_resize(void *block, size_t count, size_t size) {
    return checked(reallocarray(block, MAX(count, 1), MAX(size, 1)));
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

void memory_prepare_for_frames(void) {
    enum {
        LARGEST_IN_HEAP = 32 << 20, /* the most that glibc allows */
        HEADROOM = 1 << 30          /* of addresses; only what is touched takes memory */
    };
    mallopt(M_ARENA_MAX, 1);
    mallopt(M_MMAP_THRESHOLD, LARGEST_IN_HEAP);
    mallopt(M_TRIM_THRESHOLD, 2 * LARGEST_IN_HEAP);
    mallopt(M_TOP_PAD, HEADROOM);
    char *start = sbrk(0);
    void *volatile block = malloc(LARGEST_IN_HEAP / 2); /* makes the heap grow by the headroom */
    char *end = sbrk(0);
    start -= (uintptr_t)start % (uintptr_t)getpagesize();
    madvise(start, (size_t)(end - start), MADV_HUGEPAGE);
    free(block);
    mallopt(M_TOP_PAD,
            end - start < HEADROOM ? LARGEST_IN_HEAP / 8 : HEADROOM); /* addresses may be rationed */
}
