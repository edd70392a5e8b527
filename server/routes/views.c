/* Answers the requests that carry a view: renders, picks and censuses of parts. */
#include <string.h>

#include "api/census.h"
#include "scene/base/clock.h"
#include "server/routes/caching.h"

typedef bool ViewAnswer(Call *call, Request *request, Validator validator, Error *error);

static bool find_scenes(Call *call, Request *request, Error *error) {
    request->layers[0].scene_id = call->scene_id;
    for (size_t i = 0; i < request->view.layer_count; i++) {
        ViewLayer *layer = &request->layers[i];
        layer->scene = store_find(call->service->store, layer->scene_id, error);
        if (!layer->scene && i > 0)
            return error_set_field(error, error->code,
                                   arena_printf(&request->arena, "layers[%zu].scene", i - 1), "%s",
                                   error->detail);
        if (!layer->scene)
            return false;
    }
    return caching_check_revision(request->revision, call->scene_id, request->layers[0].scene, error);
}

static Validator validator_of(const Call *call, const Request *request) {
    Validator validator = {.hash = request->hash, .pinned = request->revision && call->body.size == 0};
    HASH_ADD(&validator.hash, engine_info(call->service->engine)->fingerprint);
    for (size_t i = 0; i < request->view.layer_count; i++) {
        const ViewLayer *layer = &request->layers[i];
        HASH_ADD(&validator.hash, layer->scene->revision);
        hash_add(&validator.hash, layer->scene_id, strlen(layer->scene_id));
        /* `revision` pins only the route's own scene. */
        validator.pinned &= strcmp(layer->scene_id, call->scene_id) == 0;
    }
    return validator;
}

static bool answer_view(Call *call, RequestKind kind, ViewAnswer *answer, Error *error) {
    const Target *target = &call->exchange->target;
    Request request;
    if (!request_parse(&(RequestDesc){.kind = kind,
                                      .body = call->body.bytes,
                                      .body_size = call->body.size,
                                      .parameters = target->parameters,
                                      .parameter_count = target->parameter_count,
                                      .limits = call->service->settings.request_limits},
                       &request, error))
        return false;
    bool ok = find_scenes(call, &request, error);
    if (ok) {
        Validator validator = validator_of(call, &request);
        request_bind(&request);
        ok = caching_reply_unchanged(call, validator) || answer(call, &request, validator, error);
    }
    for (size_t i = 0; i < request.view.layer_count; i++)
        scene_release(request.layers[i].scene);
    request_free(&request);
    return ok;
}

static void add_view_headers(Call *call, Validator validator, const Headers *headers) {
    caching_add_headers(call, validator);
    for (size_t i = 0; i < headers->count; i++)
        exchange_add_header(call->exchange, headers->items[i].name, "%s", headers->items[i].value);
}

static void add_timing(Call *call, RequestKind kind, const Report *report, double queued_ms) {
    Buffer stages = {0};
    results_write_timing(&stages, kind, report);
    exchange_add_header(call->exchange, "Server-Timing", "%s, queue;dur=%.3f, total;dur=%.3f", stages.bytes,
                        queued_ms, clock_ms() - call->exchange->started_ms);
    buffer_free(&stages);
}

static void record_stages(Metrics *metrics, const Report *report, double queued_ms) {
    metrics_add_stage(metrics, "queue", queued_ms);
    for (Phase phase = 0; phase < PHASE_COUNT; phase++)
        if (report->milliseconds[phase] > 0)
            metrics_add_stage(metrics, phase_name(phase), report->milliseconds[phase]);
}

static bool render(Call *call, Request *request, Validator validator, Error *error) {
    Service *service = call->service;
    ImageOrder order = {&request->view, validator.hash, call->exchange->abandoned, &request->arena};
    ImageDelivery delivery;
    if (!images_get(service->images, &order, &delivery, error))
        return false;
    call->image = delivery.entry;
    call->cache = !delivery.drawn ? "image" : delivery.report.view_was_cached ? "view" : "miss";
    metrics_add_render(service->metrics, call->cache);
    if (delivery.drawn)
        record_stages(service->metrics, &delivery.report, delivery.queued_ms);

    const Image *image = cache_entry_value(delivery.entry);
    exchange_reply_bytes(call->exchange, results_content_type(request->view.format), image->file.bytes,
                         image->file.size);
    exchange_add_header(call->exchange, "X-Cache", "%s", call->cache);
    add_view_headers(call, validator, &image->headers);
    add_timing(call, REQUEST_RENDER, &delivery.report, delivery.queued_ms);
    return true;
}

/* A question for a worker whose answer is JSON. */
typedef struct Inquiry {
    Call *call;
    Request *request;
    Hits hits;
    Census census;
} Inquiry;

static bool inquiry_is_wanted(void *context) {
    const Inquiry *inquiry = context;
    return !*inquiry->call->exchange->abandoned;
}

static bool run_pick(void *context, Renderer *renderer, const Watch *watch, Error *error) {
    Inquiry *inquiry = context;
    Request *request = inquiry->request;
    return renderer_pick(renderer, &request->view, &request->pick, watch, &request->arena, &inquiry->hits,
                         error);
}

static bool pick(Call *call, Request *request, Validator validator, Error *error) {
    Inquiry inquiry = {.call = call, .request = request};
    Task task = {.lane = LANE_PICK, .run = run_pick, .is_wanted = inquiry_is_wanted, .context = &inquiry};
    if (!workers_run(call->service->workers, &task, error))
        return false;
    record_stages(call->service->metrics, &inquiry.hits.report, task.queued_ms);
    results_write_hits(&call->exchange->reply.text, request, &inquiry.hits);
    exchange_reply_json(call->exchange, 200);
    Headers headers = results_pick_headers(&inquiry.hits, &request->arena);
    add_view_headers(call, validator, &headers);
    add_timing(call, REQUEST_PICK, &inquiry.hits.report, task.queued_ms);
    return true;
}

static bool run_census(void *context, Renderer *renderer, const Watch *watch, Error *error) {
    Inquiry *inquiry = context;
    Request *request = inquiry->request;
    return renderer_take_census(renderer, &request->view, watch, &request->arena, &inquiry->census, error);
}

/* A census costs about what a picture does, so it takes that lane. */
static bool map_parts(Call *call, Request *request, Validator validator, Error *error) {
    (void)validator;
    Inquiry inquiry = {.call = call, .request = request};
    Task task = {.lane = LANE_RENDER, .run = run_census, .is_wanted = inquiry_is_wanted, .context = &inquiry};
    if (!workers_run(call->service->workers, &task, error))
        return false;
    results_write_census(&call->exchange->reply.text, &request->view, &inquiry.census,
                         engine_info(call->service->engine));
    exchange_reply_json(call->exchange, 200);
    add_timing(call, REQUEST_PICK, &inquiry.census.report, task.queued_ms);
    return true;
}

bool answer_parts(Call *call, Error *error) {
    return answer_view(call, REQUEST_RENDER, map_parts, error);
}

bool answer_render(Call *call, Error *error) {
    return answer_view(call, REQUEST_RENDER, render, error);
}

bool answer_pick(Call *call, Error *error) {
    return answer_view(call, REQUEST_PICK, pick, error);
}
