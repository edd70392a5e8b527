#include "server/routes/dispatch.h"

#include <inttypes.h>
#include <poll.h>
#include <stdio.h>

#include "api/problem.h"
#include "scene/base/clock.h"
#include "server/routes/router.h"

enum {
    STARTUP_POLL_MS = 10,
    MAX_LOGGED_PATH = 512
};

static const char *method_list(unsigned methods, Arena *arena) {
    const char *list = "";
    for (unsigned method = 1; method <= METHOD_LAST; method <<= 1)
        if (methods & method)
            list = arena_printf(arena, "%s%s%s", list, *list ? ", " : "", method_name((Method)method));
    return list;
}

static bool is_health_check(const Call *call) {
    return call->route && call->route->answer == answer_health;
}

static bool check_caller(Call *call) {
    const Service *service = call->service;
    const OriginPolicy *policy = &service->settings.origins;
    Exchange *exchange = call->exchange;
    /* Probes call a replica by its number. */
    bool any_host = is_health_check(call) && !policy->loopback;
    if (!any_host && !origin_check_host(policy, exchange))
        return false;
    if (call->route && call->route->answer == answer_viewer && viewer_file_is_library(call->item)) {
        exchange_add_header(exchange, "Access-Control-Allow-Origin", "*");
        return true;
    }
    bool writes = call->route && call->route->permission == PERMISSION_WRITE;
    return origin_check(policy, exchange, writes && service->access.anyone_writes);
}

static bool check_route(Call *call, unsigned methods, Error *error) {
    Exchange *exchange = call->exchange;
    if (!methods)
        return error_set(error, ERROR_NOT_FOUND,
                         "there is nothing at %.200s. Scenes are under /v1/scenes, and /openapi.yaml lists "
                         "every route",
                         exchange->target.path);
    if (methods & exchange->method && exchange->method != METHOD_OPTIONS)
        return true;
    const char *list = method_list(methods, &exchange->arena);
    exchange_add_header(exchange, "Allow", "%s", list);
    if (exchange->method != METHOD_OPTIONS)
        return error_set(error, ERROR_METHOD_NOT_ALLOWED, "%s takes only %s", call->route->pattern, list);
    origin_answer_preflight(exchange, list);
    exchange->reply.status = 204;
    return true;
}

static bool await_service(const Call *call, Error *error) {
    if (is_health_check(call))
        return true;
    if (call->exchange->over_capacity)
        return error_set(error, ERROR_BUSY,
                         "there are already %d connections (--max-connections). Try again shortly",
                         call->service->settings.limits.connections);
    while (call->service->state == SERVICE_STARTING) {
        if (*call->exchange->abandoned)
            return workers_refuse_unwanted(error);
        poll(NULL, 0, STARTUP_POLL_MS);
    }
    return true;
}

static bool check_body_size(const Call *call, uint64_t size, Error *error) {
    uint64_t limit = call->service->settings.limits.body_bytes;
    return size <= limit ||
           error_set(error, ERROR_BODY_TOO_LARGE,
                     "the body is larger than %" PRIu64
                     " bytes (--max-body). Write runs of indices as ranges, or raise the limit",
                     limit);
}

static bool is_preflight(const Call *call) {
    return call->exchange->method == METHOD_OPTIONS;
}

static bool begin(void *context, Exchange *exchange) {
    Error *error = &exchange->error;
    Call *call = ARENA_NEW(&exchange->arena, Call, 1);
    *call = (Call){.service = context, .exchange = exchange};
    exchange->state = call;
    unsigned methods = router_match(call);
    if (!check_caller(call) || !check_route(call, methods, error))
        return false;
    if (is_preflight(call))
        return true;
    if (!access_admit(&call->service->access, exchange, call->route->permission, &call->grant) ||
        !await_service(call, error))
        return false;
    if (call->route->body == BODY_MODEL)
        return begin_upload(call, error);
    return exchange->body_length == UNKNOWN_LENGTH || check_body_size(call, exchange->body_length, error);
}

static void drop_upload(Call *call) {
    upload_destroy(call->upload);
    call->upload = NULL;
}

static bool receive(void *context, Exchange *exchange, const void *bytes, size_t size) {
    (void)context;
    Call *call = exchange->state;
    if (!call->upload) {
        buffer_append(&call->body, bytes, size);
        return check_body_size(call, call->body.size, &exchange->error);
    }
    if (upload_append(call->upload, bytes, size, &exchange->error))
        return true;
    drop_upload(call);
    return false;
}

static bool answer(void *context, Exchange *exchange) {
    (void)context;
    Call *call = exchange->state;
    bool ok = is_preflight(call) || call->route->answer(call, &exchange->error);
    drop_upload(call); /* before the reply, so that whoever has it finds nothing left behind */
    return ok;
}

/* The query is left out: it may hold a signature. */
static void record(Service *service, const Exchange *exchange, const Call *call) {
    const Reply *reply = &exchange->reply;
    const Error *error = &exchange->error;
    int status = reply->status ? reply->status : problem_status(ERROR_CANCELLED);
    double milliseconds = clock_ms() - exchange->started_ms;
    metrics_add_request(service->metrics, call && call->route ? call->route->pattern : "none",
                        method_name(exchange->method), status, milliseconds);

    bool our_fault = status >= 500 && error->code != ERROR_NONE;
    LogLine line = log_begin(our_fault ? LOG_LEVEL_ERROR : LOG_LEVEL_INFO, "request");
    char path[MAX_LOGGED_PATH];
    snprintf(path, sizeof path, "%s", exchange->target.path ? exchange->target.path : "");
    log_add_text(&line, "id", exchange->id);
    log_add_text(&line, "client", exchange->peer);
    log_add_text(&line, "method", method_name(exchange->method));
    log_add_text(&line, "path", path);
    log_add_count(&line, "status", (uint64_t)status);
    log_add_count(&line, "bytes", reply->body ? reply->body_size : reply->text.size);
    log_add_milliseconds(&line, "ms", milliseconds);
    log_add_text(&line, "cache", call ? call->cache : NULL);
    log_add_text(&line, "code", error->code ? problem_code(error->code) : NULL);
    log_add_text(&line, "detail", our_fault ? error->detail : NULL);
    log_end(&line);
}

static void end(void *context, Exchange *exchange) {
    Call *call = exchange->state;
    if (call) {
        drop_upload(call);
        cache_entry_release(call->image);
        buffer_free(&call->body);
    }
    record(context, exchange, call);
}

const HttpHandlers dispatch_handlers = {.begin = begin, .receive = receive, .answer = answer, .end = end};
