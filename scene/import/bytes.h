/* A view of bytes that something else owns. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

typedef struct Bytes {
    const uint8_t *data;
    size_t size;
} Bytes;

/* Of a string literal, which may hold NULs. */
#define BYTES(literal) ((Bytes){(const uint8_t *)(literal), sizeof(literal) - 1})

/* Up to `size` bytes from `offset`: fewer where the view ends. */
static inline Bytes bytes_slice(Bytes bytes, size_t offset, size_t size) {
    if (offset >= bytes.size)
        return (Bytes){(const uint8_t *)"", 0};
    return (Bytes){bytes.data + offset, size < bytes.size - offset ? size : bytes.size - offset};
}

static inline Bytes bytes_from(Bytes bytes, size_t offset) {
    return bytes_slice(bytes, offset, SIZE_MAX);
}

static inline bool bytes_start_with(Bytes bytes, Bytes start) {
    return bytes.size >= start.size && memcmp(bytes.data, start.data, start.size) == 0;
}

/* The offset of the first match, or the view's size. */
static inline size_t bytes_find(Bytes bytes, Bytes part) {
    const uint8_t *match = bytes.size ? memmem(bytes.data, bytes.size, part.data, part.size) : NULL;
    return match ? (size_t)(match - bytes.data) : bytes.size;
}

static inline bool bytes_contain(Bytes bytes, Bytes part) {
    return bytes_find(bytes, part) < bytes.size;
}

/* Little-endian. The caller has checked that the four bytes are there. */
static inline uint32_t bytes_uint32(Bytes bytes, size_t offset) {
    const uint8_t *at = bytes.data + offset;
    return at[0] | (uint32_t)at[1] << 8 | (uint32_t)at[2] << 16 | (uint32_t)at[3] << 24;
}
