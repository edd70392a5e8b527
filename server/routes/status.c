/* Tells of the daemon itself: its health, its set-up and its metrics. */
#include "api/json_writer.h"
#include "server/routes/call.h"

typedef struct Figure {
    const char *name;
    double value;
} Figure;

bool answer_health(Call *call, Error *error) {
    (void)error;
    static const char *const words[] = {"starting", "ok", "stopping"};
    ServiceState state = call->service->state;
    buffer_printf(&call->exchange->reply.text, "{\"status\":\"%s\"}", words[state]);
    exchange_add_header(call->exchange, "Cache-Control", "no-store");
    exchange_reply_json(call->exchange, state == SERVICE_READY ? 200 : 503);
    return true;
}

static void write_figures(Buffer *json, const char *name, const Figure *figures, size_t count) {
    buffer_printf(json, ",\"%s\":{", name);
    for (size_t i = 0; i < count; i++) {
        buffer_printf(json, "%s\"%s\":", i ? "," : "", figures[i].name);
        json_write_number(json, figures[i].value);
    }
    buffer_append_text(json, "}");
}

/* Each is named after its flag. */
static void write_limits(Buffer *json, const Settings *settings) {
    const ServiceLimits *service = &settings->limits;
    RequestLimits request = request_limits_resolve(settings->request_limits);
    ImportLimits import = import_limits_resolve(settings->import_limits);
    const Figure limits[] = {
        {"maxUrl", HTTP_MAX_URL},
        {"maxSide", VIEW_MAX_SIDE},
        {"maxBody", (double)service->body_bytes},
        {"maxStorage", (double)service->storage_bytes},
        {"maxConnections", service->connections},
        {"maxQueue", service->queue},
        {"maxImports", service->imports},
        {"idleTimeout", service->idle_seconds},
        {"renderTimeout", service->render_seconds},
        {"drainTimeout", service->drain_seconds},
        {"maxJsonDepth", (double)request.json_depth},
        {"maxPixels", (double)request.pixels},
        {"maxSelections", (double)request.selections},
        {"maxSearches", (double)request.searches},
        {"maxViews", (double)request.views},
        {"maxUpload", (double)import.file_bytes},
        {"maxUnpacked", (double)import.unpacked_bytes},
        {"maxNodes", (double)import.nodes},
        {"maxDepth", (double)import.depth},
        {"maxTriangles", (double)import.triangles},
        {"maxTextureSize", (double)import.texture_size},
        {"importMemory", (double)import.memory_bytes},
        {"importTimeout", (double)import.seconds},
    };
    write_figures(json, "limits", limits, COUNT_OF(limits));
}

bool answer_info(Call *call, Error *error) {
    (void)error;
    Service *service = call->service;
    const EngineInfo *engine = engine_info(service->engine);
    Buffer *json = &call->exchange->reply.text;
    buffer_printf(json, "{\"version\":\"%s\",\"dataFormat\":%d,\"glRenderer\":", PARTSHOT_VERSION,
                  DIRECTORY_FORMAT);
    json_write_text(json, engine->gl_renderer);
    buffer_append_text(json, ",\"glVersion\":");
    json_write_text(json, engine->gl_version);
    buffer_printf(json, ",\"workers\":%d,\"access\":{\"read\":\"%s\",\"write\":\"%s\"}",
                  service->settings.workers, access_describe(&service->access, PERMISSION_READ),
                  access_describe(&service->access, PERMISSION_WRITE));
    write_limits(json, &service->settings);
    const Figure budgets[] = {
        {"view", (double)engine_view_cache_stats(service->engine).budget},
        {"image", (double)images_cache_stats(service->images).budget},
        {"geometry", (double)service->settings.engine.memory_bytes},
    };
    write_figures(json, "caches", budgets, COUNT_OF(budgets));
    buffer_append_text(json, "}");
    exchange_add_header(call->exchange, "Cache-Control", "no-store");
    exchange_reply_json(call->exchange, 200);
    return true;
}

/* A family with a sample for each of two label sets. */
typedef struct Pair {
    const char *name, *type, *help;
    double first, second;
} Pair;

static void write_pairs(Buffer *text, const char *first, const char *second, const Pair *pairs,
                        size_t count) {
    for (size_t i = 0; i < count; i++) {
        metrics_write_family(text, pairs[i].name, pairs[i].type, pairs[i].help);
        metrics_write_sample(text, pairs[i].name, first, pairs[i].first);
        metrics_write_sample(text, pairs[i].name, second, pairs[i].second);
    }
}

static void write_lane_metrics(Buffer *text, Workers *workers) {
    LaneStats render = workers_stats(workers, LANE_RENDER);
    LaneStats pick = workers_stats(workers, LANE_PICK);
    const Pair pairs[] = {
        {"partshot_queue_depth", "gauge", "Tasks waiting for a worker.", render.queued, pick.queued},
        {"partshot_workers", "gauge", "Workers.", render.workers, pick.workers},
        {"partshot_workers_busy", "gauge", "Workers with a task.", render.running, pick.running},
    };
    write_pairs(text, "lane=\"render\"", "lane=\"pick\"", pairs, COUNT_OF(pairs));
}

static void write_cache_metrics(Buffer *text, Service *service) {
    CacheStats view = engine_view_cache_stats(service->engine);
    CacheStats image = images_cache_stats(service->images);
    const Pair pairs[] = {
        {"partshot_cache_bytes", "gauge", "Memory held.", (double)view.bytes, (double)image.bytes},
        {"partshot_cache_budget_bytes", "gauge", "Memory allowed.", (double)view.budget,
         (double)image.budget},
        {"partshot_cache_entries", "gauge", "Entries held.", (double)view.entries, (double)image.entries},
        {"partshot_cache_hits_total", "counter", "Look-ups that hit.", (double)view.hits, (double)image.hits},
        {"partshot_cache_misses_total", "counter", "Look-ups that missed.", (double)view.misses,
         (double)image.misses},
    };
    write_pairs(text, "cache=\"view\"", "cache=\"image\"", pairs, COUNT_OF(pairs));
}

static void write_service_metrics(Buffer *text, Service *service) {
    StoreStats store = store_stats(service->store);
    int free_turns = 0;
    sem_getvalue(&service->import_turns, &free_turns);
    metrics_write_single(text, "partshot_connections", "gauge", "Open connections.",
                         listener_connection_count(service->listener));
    metrics_write_single(text, "partshot_imports_running", "gauge", "Uploads being imported.",
                         service->settings.limits.imports - free_turns);
    metrics_write_single(text, "partshot_scenes", "gauge", "Open scenes.", (double)store.scenes);
    metrics_write_single(text, "partshot_scene_triangles", "gauge", "Placed triangles in open scenes.",
                         (double)store.triangles);
    metrics_write_single(text, "partshot_scene_mapped_bytes", "gauge", "Packed files of open scenes.",
                         (double)store.mapped_bytes);
    metrics_write_single(text, "partshot_stored_bytes", "gauge",
                         "Stored scenes, as --max-storage counts them.",
                         (double)directory_bytes(store_directory(service->store), NULL));
    metrics_write_single(text, "partshot_log_lines_dropped_total", "counter",
                         "Log lines that standard error did not take.", (double)log_dropped_count());
    metrics_write_family(text, "partshot_build_info", "gauge", "The version, as a label.");
    metrics_write_sample(text, "partshot_build_info", "version=\"" PARTSHOT_VERSION "\"", 1);
}

bool answer_metrics(Call *call, Error *error) {
    (void)error;
    Buffer *text = &call->exchange->reply.text;
    metrics_write(call->service->metrics, text);
    write_lane_metrics(text, call->service->workers);
    write_cache_metrics(text, call->service);
    write_service_metrics(text, call->service);
    exchange_add_header(call->exchange, "Cache-Control", "no-store");
    exchange_reply_bytes(call->exchange, METRICS_CONTENT_TYPE, text->bytes, text->size);
    return true;
}
