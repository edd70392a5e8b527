#include "server/http/exchange.h"

#include <microhttpd.h>
#include <string.h>

#include "api/problem.h"
#include "scene/base/clock.h"

static const char *const method_names[] = {"GET", "HEAD", "POST", "PUT", "DELETE", "OPTIONS"};

const char *method_name(Method method) {
    return method == METHOD_OTHER ? "other" : method_names[__builtin_ctz(method)];
}

Method method_from_name(const char *name) {
    for (size_t i = 0; i < COUNT_OF(method_names); i++)
        if (strcmp(name, method_names[i]) == 0)
            return (Method)(1 << i);
    return METHOD_OTHER;
}

Exchange *exchange_create(void) {
    Exchange *exchange = memory_zeroed(1, sizeof *exchange);
    exchange->started_ms = clock_ms();
    return exchange;
}

void exchange_destroy(Exchange *exchange) {
    ARRAY_FREE(exchange->reply.headers);
    buffer_free(&exchange->reply.text);
    arena_free(&exchange->arena);
    free(exchange);
}

const char *exchange_header(const Exchange *exchange, const char *name) {
    return exchange->connection ? MHD_lookup_connection_value(exchange->connection, MHD_HEADER_KIND, name)
                                : NULL;
}

void exchange_add_header(Exchange *exchange, const char *name, const char *format, ...) {
    Buffer value = {0};
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&value, format, arguments);
    va_end(arguments);
    for (size_t i = 0; i < value.size; i++)
        if (value.bytes[i] < ' ' || value.bytes[i] > '~')
            value.bytes[i] = '?';
    ARRAY_PUSH(exchange->reply.headers,
               (Header){name, arena_copy(&exchange->arena, value.bytes, value.size + 1)});
    buffer_free(&value);
}

static void reply_text(Exchange *exchange, int status, const char *content_type) {
    exchange->reply.status = status;
    buffer_append_text(&exchange->reply.text, "\n");
    exchange_add_header(exchange, "Content-Type", "%s", content_type);
}

void exchange_reply_json(Exchange *exchange, int status) {
    reply_text(exchange, status, JSON_CONTENT_TYPE);
}

void exchange_reply_bytes(Exchange *exchange, const char *content_type, const void *bytes, size_t size) {
    exchange->reply.status = 200;
    exchange->reply.body = bytes;
    exchange->reply.body_size = size;
    exchange_add_header(exchange, "Content-Type", "%s", content_type);
}

void exchange_reply_problem(Exchange *exchange) {
    exchange->reply.text.size = 0;
    problem_write(&exchange->reply.text, &exchange->error);
    reply_text(exchange, problem_status(exchange->error.code), PROBLEM_CONTENT_TYPE);
    exchange_add_header(exchange, "Cache-Control", "no-store");
    if (exchange->error.code == ERROR_BUSY)
        exchange_add_header(exchange, "Retry-After", "1");
    if (exchange->error.code == ERROR_UNAUTHORIZED)
        exchange_add_header(exchange, "WWW-Authenticate", "Bearer realm=\"partshot\"");
}
