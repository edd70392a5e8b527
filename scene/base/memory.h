/* Allocation that cannot return NULL, and growable arrays. Sizes that come from input are held against a
 * limit first; running out after that ends the process with MEMORY_EXIT_STATUS. */
#pragma once

#include <stddef.h>
#include <stdlib.h>

enum {
    MEMORY_EXIT_STATUS = 12
};

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define CLAMP(value, low, high) MIN(MAX(value, low), high)

/* All of these are released with free(). */
__attribute__((returns_nonnull)) void *memory_zeroed(size_t count, size_t size);
__attribute__((returns_nonnull)) void *memory_resize(void *block, size_t count, size_t size);
__attribute__((returns_nonnull)) void *memory_copy(const void *source, size_t size);
__attribute__((returns_nonnull)) char *memory_copy_text(const char *text);

/* Returns `block`, moved if need be, with room for `needed` elements. */
__attribute__((returns_nonnull)) void *memory_grow(void *block, size_t *capacity, size_t needed, size_t size);

/* A growable array; all zero is empty. The macros evaluate `array` more than once. */
#define ARRAY(Type)                                                                                          \
    struct {                                                                                                 \
        Type *items;                                                                                         \
        size_t count, capacity;                                                                              \
    }
#define ARRAY_RESERVE(array, needed)                                                                         \
    ((array).items = memory_grow((array).items, &(array).capacity, (needed), sizeof *(array).items))
#define ARRAY_PUSH(array, ...)                                                                               \
    (ARRAY_RESERVE(array, (array).count + 1), (array).items[(array).count] = (__VA_ARGS__),                  \
     (void)(array).count++)
#define ARRAY_FREE(array)                                                                                    \
    (free((array).items), (array).items = NULL, (void)((array).count = (array).capacity = 0))
