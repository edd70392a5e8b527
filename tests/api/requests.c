#include "tests/api/requests.h"

#include <string.h>

#include "scene/base/memory.h"

static Arena kept;

char *requoted(const char *text) {
    char *copy = arena_copy(&kept, text, strlen(text) + 1);
    for (char *quote = strchr(copy, '\''); quote; quote = strchr(quote, '\''))
        *quote = '"';
    return copy;
}

bool request_try(RequestKind kind, const char *text, RequestLimits limits, Request *request, Error *error) {
    char *copy = requoted(text);
    if (*copy != '?')
        return request_parse(&(RequestDesc){kind, copy, strlen(copy), .limits = limits}, request, error);
    ARRAY(Parameter) parameters = {0};
    for (char *rest = copy + 1; rest;) {
        char *value = strsep(&rest, "&");
        const char *name = strsep(&value, "=");
        ARRAY_PUSH(parameters, (Parameter){name, .value = value});
    }
    RequestDesc desc = {kind, .parameters = parameters.items, .parameter_count = parameters.count,
                        .limits = limits};
    bool ok = request_parse(&desc, request, error);
    ARRAY_FREE(parameters);
    return ok;
}

static Request *request_of(RequestKind kind, const char *text) {
    Request *request = ARENA_NEW(&kept, Request, 1);
    Error error = {0};
    ck_assert_msg(request_try(kind, text, (RequestLimits){0}, request, &error), "%.300s: %s", text,
                  error.detail);
    return request;
}

Request *render_of(const char *text) {
    return request_of(REQUEST_RENDER, text);
}

Request *pick_of(const char *text) {
    return request_of(REQUEST_PICK, text);
}
