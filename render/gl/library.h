/* The files of shaders/: those compiled in, under those of an operator's folder. Each is read once, so a
 * running process is not disturbed by edits. Thread-safe. */
#pragma once

#include "scene/base/arena.h"
#include "scene/base/buffer.h"
#include "scene/base/error.h"
#include "scene/base/hash.h"
#include "scene/base/memory.h"

typedef struct Library Library;

typedef struct LibraryFile {
    const char *name; /* within the folder */
    const char *path; /* to show in messages */
    const char *text;
} LibraryFile;

typedef struct SourceLine {
    const LibraryFile *file; /* NULL for the preamble */
    int number;
} SourceLine;

/* A shader with its includes joined in, and where each of its lines came from. */
typedef struct ShaderSource {
    Buffer text;
    ARRAY(SourceLine) lines;
} ShaderSource;

/* `folder` may be NULL. */
Library *library_create(const char *folder, Error *error);
/* Null-safe. */
void library_destroy(Library *library);

/* NULL when there is no such file. */
const LibraryFile *library_find(const Library *library, const char *name);
Hash library_hash(const Library *library);

/* Puts the version line and `defines` first. Each `#include "name"` is joined in once. Free `source` either
 * way. */
bool shader_source_join(const Library *library, const char *name, const char *defines, ShaderSource *source,
                        Error *error);
void shader_source_free(ShaderSource *source);
