/* One HTTP request, made by the curl program. That brings TLS, proxies and retries, and costs the daemon and
 * each importer no library. */
#pragma once

#include "scene/base/buffer.h"
#include "scene/base/error.h"

typedef struct FetchDesc {
    const char *method, *url;
    const char *token;     /* a bearer token, or NULL. It never stands on a command line */
    const Buffer *body;    /* may be NULL */
    const char *body_path; /* a file to send instead; may be NULL */
} FetchDesc;

typedef struct Fetched {
    int status;
    Buffer body;
} Fetched;

/* Fails only when there is no answer, and then leaves nothing to free. A busy server is asked again. */
bool fetch(const FetchDesc *desc, Fetched *fetched, Error *error);
