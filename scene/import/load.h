/* Reads a model of any supported format into a draft, in this process: opens the containers round it, finds
 * the model among their files, and calls the reader of its format. Users' files go through import_run. */
#pragma once

#include "scene/builder/builder.h"
#include "scene/import/bytes.h"

typedef struct LoadDesc {
    Bytes bytes;        /* the file; or, when its `data` is NULL, */
    int descriptor;     /* the open file, or the open folder of a model */
    const char *name;   /* for messages, and to choose among several models */
    const char *folder; /* where sidecars may lie, as a path without links; NULL for none */
    Progress progress;
} LoadDesc;

bool draft_load(const LoadDesc *desc, Draft *draft, Error *error);
