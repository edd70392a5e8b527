#include "scene/base/arena.h"

#include <stdalign.h>
#include <stdarg.h>
#include <stdint.h>
#include <string.h>

#include "scene/base/buffer.h"
#include "scene/base/memory.h"

enum {
    BLOCK_SIZE = 32 * 1024
};

typedef struct ArenaBlock {
    struct ArenaBlock *older;
    size_t used, size;
    alignas(max_align_t) unsigned char bytes[];
} ArenaBlock;

void *arena_alloc(Arena *arena, size_t count, size_t size) {
    size_t bytes = 0;
    if (__builtin_mul_overflow(count, size, &bytes) || bytes > SIZE_MAX / 4)
        bytes = SIZE_MAX / 4; /* more than any allocation gives */
    bytes = (bytes + alignof(max_align_t) - 1) & ~(alignof(max_align_t) - 1);
    ArenaBlock *block = arena->newest;
    if (!block || block->size - block->used < bytes) {
        size_t room = MAX(bytes, BLOCK_SIZE);
        block = memory_zeroed(1, sizeof *block + room);
        block->older = arena->newest;
        block->size = room;
        arena->newest = block;
    }
    block->used += bytes;
    return block->bytes + block->used - bytes;
}

void *arena_copy(Arena *arena, const void *source, size_t size) {
    void *copy = arena_alloc(arena, size, 1);
    return size ? memcpy(copy, source, size) : copy;
}

void *arena_join(Arena *arena, const void *a, size_t a_count, const void *b, size_t b_count, size_t size) {
    char *joined = arena_alloc(arena, a_count + b_count, size);
    if (a_count)
        memcpy(joined, a, a_count * size);
    if (b_count)
        memcpy(joined + a_count * size, b, b_count * size);
    return joined;
}

char *arena_printf(Arena *arena, const char *format, ...) {
    Buffer text = {0};
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&text, format, arguments);
    va_end(arguments);
    char *copy = arena_copy(arena, text.bytes, text.size + 1);
    buffer_free(&text);
    return copy;
}

void arena_free(Arena *arena) {
    while (arena->newest) {
        ArenaBlock *block = arena->newest;
        arena->newest = block->older;
        free(block);
    }
}
