/* Scratch memory that is released all at once. A zeroed Arena is empty. Not for sharing between threads. */
#pragma once

#include <stddef.h>

typedef struct Arena {
    struct ArenaBlock *newest;
} Arena;

/* Zeroed, and aligned for any standard type. */
__attribute__((returns_nonnull)) void *arena_alloc(Arena *arena, size_t count, size_t size);
#define ARENA_NEW(arena, Type, count) ((Type *)arena_alloc(arena, count, sizeof(Type)))

void *arena_copy(Arena *arena, const void *source, size_t size);
/* One array with the elements of `a`, then those of `b`. */
void *arena_join(Arena *arena, const void *a, size_t a_count, const void *b, size_t b_count, size_t size);
char *arena_printf(Arena *arena, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Leaves the arena empty and usable. */
void arena_free(Arena *arena);
