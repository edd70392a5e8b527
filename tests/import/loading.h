/* Loads files into drafts, in this process, and looks at what came out. */
#pragma once

#include "scene/import/load.h"
#include "tests/import/samples.h"
#include "tests/support/suite.h"

/* A draft lasts until the next is loaded. `error` is NULL where loading must succeed; else the result is NULL
 * on failure. `limits` may be NULL. */
const Draft *try_upload(Bytes file, const char *name, const ImportLimits *limits, Error *error);
/* A file or folder on disk, with its sidecars. */
const Draft *try_path(const char *path, Error *error);

/* As an upload without a name. */
static inline const Draft *load(Bytes file) {
    return try_upload(file, "the upload", NULL, NULL);
}

/* Writes into the test's scratch folder, and returns the path of the first. */
const char *save_files(const NamedFile *files);

void assert_error(const Error *error, ErrorCode code, const char *words);
void assert_refused(Bytes file, ErrorCode code, const char *words);
void assert_warned(const Draft *draft, const char *words);

/* Each node's name and, in brackets, its parent's handle: "a(0) b(1)". */
const char *outline_of(const Draft *draft);
/* A number that differs when nodes, placed geometry, materials, textures or warnings do. */
uint64_t digest_of(const Draft *draft);

typedef struct Measure {
    Box bounds; /* in the model's space */
    double area;
    size_t primitives;
    const Material *material; /* of the last placement */
} Measure;

/* Of one node's own geometry; or of all, for NO_INDEX. */
Measure measure(const Draft *draft, uint32_t node);
void assert_box(Box box, Vec3 min, Vec3 max, double tolerance);
void assert_color(const Material *material, Color color);
