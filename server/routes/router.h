/* The table of routes, and finding the one that a request asks for. */
#pragma once

#include "server/routes/call.h"

typedef enum BodyKind {
    BODY_IGNORED,
    BODY_JSON,
    BODY_MODEL
} BodyKind;

typedef struct Route {
    const char *pattern; /* as in openapi.yaml; NULL ends the table */
    unsigned methods;    /* Method; OPTIONS is answered for every route */
    Permission permission;
    BodyKind body;
    bool (*answer)(Call *call, Error *error);
} Route;

extern const Route routes[];

/* Sets the call's route and the parts of its path, and returns the methods that the path takes: 0 when no
 * route has it. If the call's own method is not among them, the route is any one of that path. */
unsigned router_match(Call *call);
