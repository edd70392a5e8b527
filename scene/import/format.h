/* Tells a file's format from its bytes. The name only decides what the bytes leave open. */
#pragma once

#include "scene/import/bytes.h"

enum {
    FORMAT_HEAD_SIZE = 1 << 16 /* as much of a file as is looked at */
};

/* Models come first, the richest ahead. */
typedef enum FormatKind {
    FORMAT_REVEAL,
    FORMAT_GLTF,
    FORMAT_FBX,
    FORMAT_COLLADA,
    FORMAT_3MF,
    FORMAT_OBJ,
    FORMAT_PLY,
    FORMAT_STL,
    FORMAT_ZIP,
    FORMAT_GZIP,
    FORMAT_FORM,
    FORMAT_FOREIGN, /* a model, of a format that has to be converted first */
    FORMAT_UNKNOWN  /* not a model, though `name` may say what it is */
} FormatKind;

typedef struct Format {
    FormatKind kind;
    const char *name;   /* as in "it is <name>" */
    const char *remedy; /* for what is not read */
} Format;

/* Never NULL. `bytes` may be just the file's head. A 3MF file is found to be a zip. */
const Format *format_detect(Bytes bytes, const char *path);
/* By the extension alone. */
FormatKind format_of_name(const char *path);

static inline bool format_is_model(FormatKind kind) {
    return kind < FORMAT_ZIP;
}

/* Whether an STL file is binary. Its header may begin with "solid" as a text file does. */
bool format_is_binary_stl(Bytes bytes);
