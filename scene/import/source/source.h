/* The only way in which a reader gets at a file. A source holds one upload or one folder, and nothing outside
 * it can be reached: not by `..`, an absolute path, a link or a URL.
 *
 *     source_create → source_mount → source_read, any number of times → source_destroy
 *
 * All paths and bytes that it returns last until source_destroy. */
#pragma once

#include "scene/base/arena.h"
#include "scene/base/error.h"
#include "scene/base/memory.h"
#include "scene/import/bytes.h"
#include "scene/import_limits.h"

typedef struct SourceFile {
    const char *path; /* from the source's root, with forward slashes */
    Bytes bytes;
} SourceFile;

typedef struct SourceEntry {
    const char *path;
    uint64_t handle; /* the volume's own */
} SourceEntry;

typedef ARRAY(SourceEntry) SourceEntries;
typedef struct Source Source;

/* Where a source's files come from: a folder, a zip or a form. */
typedef struct Volume {
    void *state;
    const char *place; /* for messages, as in "it is not <place>" */
    /* Adds the files of one folder ("" or "a/b/"), and its folders with a closing slash. NULL when
     * source_mount was given them all. */
    void (*list)(void *state, Source *source, const char *folder, SourceEntries *entries);
    /* Reads at least the first `wanted` bytes, or all that there are. */
    bool (*read)(void *state, Source *source, const SourceEntry *entry, size_t wanted, Bytes *bytes,
                 Error *error);
    void (*destroy)(void *state); /* may be NULL */
} Volume;

/* It holds no files at first. */
Source *source_create(const ImportLimits *limits);
void source_destroy(Source *source);

/* Replaces the source's files by the volume's, and takes over both. `entries` may be NULL. */
void source_mount(Source *source, const Volume *volume, SourceEntries *entries);
/* `folder` is a path without links. */
void source_mount_folder(Source *source, const char *folder);
bool source_mount_zip(Source *source, Bytes zip, Error *error);
/* The files of a multipart/form-data body. */
bool source_mount_form(Source *source, Bytes body, Error *error);

/* Reads a file that the file at `from` refers to. Slashes and letter case may be wrong, and a path from
 * another machine is looked for beside `from`. Fails with ERROR_MISSING_FILE when there is none. */
bool source_read(Source *source, const char *from, const char *reference, SourceFile *file, Error *error);
/* The files that are not hidden, down to `depth` folders below the root, in order of their paths. The caller
 * frees the array. */
SourceEntries source_list(Source *source, int depth);
/* As Volume's `read`. */
bool source_read_entry(Source *source, const SourceEntry *entry, size_t wanted, Bytes *bytes, Error *error);

/* Reads an open file or pipe, within the limit on file size. */
bool source_read_descriptor(Source *source, int descriptor, const char *name, Bytes *bytes, Error *error);
/* Expands a gzip file, and takes the ending off its name. */
bool source_gunzip(Source *source, SourceFile *file, Error *error);

/* Counts bytes against the limit on unpacked size. Call it before making room for them. */
bool source_charge(Source *source, uint64_t size, Error *error);
/* Memory that lasts as long as the source. */
Arena *source_arena(Source *source);
/* Frees `block` along with the source. */
void source_adopt(Source *source, void *block);
