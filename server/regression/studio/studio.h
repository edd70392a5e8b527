/* Where a suite's snapshots are taken: in this process, or by a running daemon. Both give the same bytes.
 * Each model is loaded when a view first needs it, and only once, even if that fails. */
#pragma once

#include "scene/import_limits.h"
#include "server/regression/baseline.h"

typedef struct Studio Studio;

struct Studio {
    /* `request` is the view's own, with any changes; the studio may change it further. */
    bool (*shoot)(Studio *studio, const SuiteView *view, cJSON *request, Snapshot *snapshot, Error *error);
    void (*close)(Studio *studio);
};

typedef struct StudioDesc {
    const ViewSuite *suite;
    const char *server, *token; /* for a remote studio; the token may be NULL */
    EngineDesc engine;          /* the rest is for a local one */
    ImportLimits import_limits;
    RequestLimits request_limits;
} StudioDesc;

/* The descriptor must outlive the studio. */
Studio *studio_open_local(const StudioDesc *desc, Error *error);
/* A model that is a file is uploaded under an id of its own, and deleted on closing. Any other, and all on a
 * server that takes no uploads, must be there already, under the file's stem. */
Studio *studio_open_remote(const StudioDesc *desc, Error *error);
