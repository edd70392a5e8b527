/* Streams a packed file to disk through one block of memory, hashing as it goes.
 *
 *     writer_open → for each section: writer_begin, writer_append → writer_finish, or writer_abandon
 *
 * The first failed write is kept, and reported by writer_ok and writer_finish. */
#pragma once

#include "scene/pack.h"

typedef struct Writer {
    PackHeader header; /* the caller fills in what describes the scene */
    const char *path;
    int descriptor;
    PackSection section;
    uint8_t *block;
    size_t block_used;
    Hash body;
    Error error;
} Writer;

bool writer_open(Writer *writer, const char *path, Error *error);
void writer_begin(Writer *writer, PackSection section);
/* Returns where the bytes start within the section. */
uint64_t writer_append(Writer *writer, const void *bytes, size_t size);
/* A whole section at once. */
void writer_put(Writer *writer, PackSection section, const void *elements, size_t count, size_t size);
bool writer_ok(const Writer *writer, Error *error);

/* Writes the header, with a hash of the contents for a zero revision. On failure the file is removed. */
bool writer_finish(Writer *writer, Error *error);
/* Removes the file. */
void writer_abandon(Writer *writer);

/* The least box in single precision that holds `box`, with `origin` taken off. */
Extent extent_around(Box box, Vec3 origin);
