/* The one way from a draft to a packed file: numbers the nodes, cuts meshes into pieces with levels of
 * detail, and sorts the placed pieces into sectors and clusters. The same draft always gives the same bytes.
 */
#pragma once

#include "scene/base/hash.h"
#include "scene/draft.h"

/* Told what is being done and how far the whole has come, from 0 to 1. `report` may be NULL. */
typedef struct Progress {
    void (*report)(void *context, const char *activity, double fraction);
    void *context;
} Progress;

typedef struct BuildDesc {
    const Draft *draft;
    const char *path; /* the packed file to write; removed on failure */
    Hash revision;    /* identifies the source; zero hashes the packed contents instead */
    Progress progress;
} BuildDesc;

/* Fails with the draft's own error, if it has one. */
bool scene_build(const BuildDesc *desc, Error *error);
