/* One request and its reply, as the routes see them. It belongs to its connection's thread. */
#pragma once

#include <stdatomic.h>

#include "api/results.h"
#include "scene/base/memory.h"
#include "server/http/target.h"

#define UNKNOWN_LENGTH UINT64_MAX

typedef enum Method {
    METHOD_OTHER = 0,
    METHOD_GET = 1 << 0,
    METHOD_HEAD = 1 << 1,
    METHOD_POST = 1 << 2,
    METHOD_PUT = 1 << 3,
    METHOD_DELETE = 1 << 4,
    METHOD_OPTIONS = 1 << 5,
    METHOD_LAST = METHOD_OPTIONS
} Method;

const char *method_name(Method method);
Method method_from_name(const char *name);

typedef struct Reply {
    int status;
    ARRAY(Header) headers;
    Buffer text;      /* the body, unless `body` is set */
    const void *body; /* borrowed until the exchange ends */
    size_t body_size;
} Reply;

typedef struct Exchange {
    const char *id;   /* X-Request-Id: the client's, if it is plain, or a new one */
    const char *peer; /* the client's address */
    double started_ms;
    Method method;
    Target target;
    uint64_t body_length;         /* as declared, or UNKNOWN_LENGTH for a chunked one */
    const atomic_bool *abandoned; /* set once the client has gone, or the daemon will wait no longer */
    bool over_capacity;           /* its connection is one more than the limit allows */
    Arena arena;
    Reply reply;
    Error error; /* why it was refused */
    void *state; /* the handlers' own */
    struct MHD_Connection *connection;
} Exchange;

Exchange *exchange_create(void);
void exchange_destroy(Exchange *exchange);

/* A request header, or NULL. */
const char *exchange_header(const Exchange *exchange, const char *name);

/* Adds a reply header. `name` is not copied. Bytes that a header cannot carry become '?'. */
void exchange_add_header(Exchange *exchange, const char *name, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
/* Ends the JSON in reply.text with a line break, and makes it the reply. */
void exchange_reply_json(Exchange *exchange, int status);
/* Makes bytes that outlive the exchange the body of a 200. */
void exchange_reply_bytes(Exchange *exchange, const char *content_type, const void *bytes, size_t size);
/* Makes `error` the reply, as a problem. */
void exchange_reply_problem(Exchange *exchange);
