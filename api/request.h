/* Reads a render or pick request, from a JSON body, query parameters or command-line flags, into a checked
 * view. It needs no scene until request_bind. Any thread may use it.
 *
 *     request_parse → set each layers[i].scene → request_bind → draw or pick → request_free */
#pragma once

#include "render/view.h"

typedef enum RequestKind {
    REQUEST_RENDER,
    REQUEST_PICK
} RequestKind;

/* Zero means the default. A refusal is ERROR_LIMIT_EXCEEDED, and names the limit's flag. */
typedef struct RequestLimits {
    uint64_t json_depth; /* --max-json-depth */
    uint64_t pixels;     /* --max-pixels: of the finished picture, or the whole sheet */
    uint64_t selections; /* --max-selections: indices and ranges in all of a request's selections */
    uint64_t searches;   /* --max-searches: the other selectors, each of which looks through the scene */
    uint64_t views;      /* --max-views: cameras on a sheet */
} RequestLimits;

static inline RequestLimits request_limits_resolve(RequestLimits given) {
    return (RequestLimits){
        .json_depth = given.json_depth ? given.json_depth : 32,
        .pixels = given.pixels ? given.pixels : (uint64_t)VIEW_MAX_SIDE * VIEW_MAX_SIDE,
        .selections = given.selections ? given.selections : 2000000,
        .searches = given.searches ? given.searches : 10000,
        .views = given.views ? given.views : 64,
    };
}

/* A decoded query parameter, or a flag without its dashes. */
typedef struct Parameter {
    const char *name;
    const char *value; /* NULL where there was no `=` */
    bool has_nul;      /* the name or the value held a NUL, so it is cut short here and will be refused */
} Parameter;

typedef struct RequestDesc {
    RequestKind kind;
    const char *body; /* JSON in UTF-8 or UTF-16; need not end in NUL; empty is the default view */
    size_t body_size;
    /* Flat fields and `q`, which override the body. Leave out those that are the caller's own, such as a
     * signature: an unknown one is refused. */
    const Parameter *parameters;
    size_t parameter_count;
    RequestLimits limits;
} RequestDesc;

/* It points to nothing in the descriptor, and may be moved. */
typedef struct Request {
    View view;
    PickQuery pick;       /* of a REQUEST_PICK */
    ViewLayer *layers;    /* view.layers, to be written. The first has no scene_id: it is the route's scene */
    const char *revision; /* what the first scene's revision must be, as revision_format writes it; or NULL */
    /* Of all in the request that decides the answer, however it was spelt. Add the scenes' revisions and the
     * engine's fingerprint for a cache key. */
    Hash hash;
    Arena arena;                 /* holds all of the above; the caller may allocate from it too */
    struct Viewpoint *viewpoint; /* private */
} Request;

/* On failure there is nothing to free. */
bool request_parse(const RequestDesc *desc, Request *request, Error *error);
/* Finishes what depends on a scene's axes and units. Call it once, when every layer has its scene. */
void request_bind(Request *request);
/* Leaves the scenes alone. Safe on a zeroed request. */
void request_free(Request *request);
