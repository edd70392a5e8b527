/* Turns a model file into a packed file, in a child process with memory and time limits and no network, so
 * that no file can harm the caller. The format is told from the bytes. */
#pragma once

#include <stdatomic.h>

#include "scene/builder/builder.h"

typedef struct ImportDesc {
    const char *path;        /* a model file, a zip, a gzip, or the folder of a model */
    const char *filename;    /* the name that the user knows it by, as a hint and for messages; may be NULL */
    bool standalone;         /* an upload: files beside `path` are not its sidecars */
    UpAxis up;               /* overrides the format's */
    const char *packed_path; /* written on success only; its folder also takes scratch files meanwhile */
    Hash revision;           /* as in BuildDesc */
    ImportLimits limits;
    Progress progress;         /* called on the caller's thread */
    const atomic_bool *cancel; /* set from any thread to end the import; may be NULL */
} ImportDesc;

/* Blocks until the child has ended. Any thread may call it. */
bool import_run(const ImportDesc *desc, Error *error);

/* The child is this same program. Call this first in main: in a child it does the import and never returns.
 */
void import_serve_if_child(int argc, char **argv);

/* Whether a file's name or a folder's contents suggest a model, for scanning a folder of them. */
bool import_looks_like_model(const char *path);
