/* A small HTTP/1.1 client for a daemon on loopback. It asserts nothing, so any thread may use it. */
#pragma once

#include <cJSON.h>
#include <stdbool.h>

#include "scene/base/buffer.h"

typedef struct HttpRequest {
    const char *method;  /* NULL is GET */
    const char *target;  /* the path and query, as they are to be sent */
    const char *headers; /* whole lines, each ending in \r\n; may be NULL. Host is added unless it is here */
    const void *body;    /* may be NULL */
    size_t body_size;    /* 0 takes the length of `body` as text */
} HttpRequest;

typedef struct HttpResponse {
    int status;  /* 0 when the connection failed or was closed first */
    Buffer head; /* the status line and the headers, a NUL after each */
    Buffer body;
    cJSON *json; /* the body, if its Content-Type says JSON */
} HttpResponse;

/* One request on a connection of its own. */
HttpResponse http_fetch(int port, const HttpRequest *request);
/* Case is ignored in the name. Returns "" for a header that is not there. */
const char *http_header(const HttpResponse *response, const char *name);
/* A text member of the JSON body, or "". */
const char *http_json_text(const HttpResponse *response, const char *name);
void http_response_free(HttpResponse *response);

/* The steps of http_fetch, for keep-alive and for clients that misbehave. Close the socket with close(). */
int http_connect(int port);
bool http_send(int socket, const HttpRequest *request);
bool http_send_bytes(int socket, const void *bytes, size_t size);
/* `head_only` is for the answer to a HEAD. A 100 Continue counts as a response. */
HttpResponse http_receive(int socket, bool head_only);
