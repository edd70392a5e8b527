#include "server/service.h"

#include <poll.h>
#include <string.h>

#include "scene/base/clock.h"
#include "scene/base/file.h"

enum {
    DRAIN_POLL_MS = 5
};

static bool start_listening(Service *service, HttpHandlers handlers, Error *error) {
    Settings *settings = &service->settings;
    if (!address_resolve(settings->listen, &service->address, error))
        return false;
    settings->origins.listen = settings->listen;
    settings->origins.loopback = service->address.loopback;
    if (!access_init(&service->access, &settings->access, service->address.loopback, error) ||
        !origin_policy_check(&settings->origins, error))
        return false;
    int socket = address_listen(&service->address, error);
    if (socket < 0)
        return false;
    handlers.context = service;
    service->listener = listener_start(&(ListenerDesc){.socket = socket,
                                                       .handlers = handlers,
                                                       .max_connections = settings->limits.connections,
                                                       .idle_seconds = settings->limits.idle_seconds});
    return service->listener ||
           error_set(error, ERROR_IO, "cannot start a thread: raise the limit on processes");
}

static bool start_store(Service *service, Error *error) {
    const Settings *settings = &service->settings;
    if (!settings->data) {
        service->temporary_data = folder_create_temporary(error);
        if (!service->temporary_data)
            return error_set(error, error->code, "%s. Give --data a folder that this user can write",
                             error->detail);
    }
    service->store =
        store_open(&(StoreDesc){.path = settings->data ? settings->data : service->temporary_data,
                                .max_bytes = settings->limits.storage_bytes,
                                .limits = settings->import_limits},
                   error);
    return service->store != NULL;
}

static bool start_rendering(Service *service, Error *error) {
    const Settings *settings = &service->settings;
    service->engine = engine_create(&settings->engine, error);
    if (!service->engine)
        return false;
    service->workers = workers_create(&(WorkersDesc){.engine = service->engine,
                                                     .render_workers = settings->workers,
                                                     .queue_limit = settings->limits.queue,
                                                     .timeout_seconds = settings->limits.render_seconds},
                                      error);
    service->images = images_create(service->workers, settings->image_cache_bytes);
    return service->workers != NULL;
}

Service *service_start(const Settings *settings, const HttpHandlers *handlers, Error *error) {
    Service *service = memory_zeroed(1, sizeof *service);
    service->settings = *settings;
    service->metrics = metrics_create();
    sem_init(&service->import_turns, 0, (unsigned)settings->limits.imports);
    if (start_listening(service, *handlers, error) && start_store(service, error) &&
        start_rendering(service, error))
        return service;
    service_destroy(service);
    return NULL;
}

void service_set_ready(Service *service) {
    const char *data = service->settings.data;
    LogLine line = log_begin(LOG_LEVEL_INFO, "ready");
    log_add_text(&line, "version", PARTSHOT_VERSION);
    log_add_text(&line, "glRenderer", engine_info(service->engine)->gl_renderer);
    log_add_count(&line, "workers", (uint64_t)service->settings.workers);
    log_add_text(&line, "read", access_describe(&service->access, PERMISSION_READ));
    log_add_text(&line, "write", access_describe(&service->access, PERMISSION_WRITE));
    log_add_text(&line, "data", data ? data : service->temporary_data);
    log_end(&line);
    if (!data && strcmp(access_describe(&service->access, PERMISSION_WRITE), "closed") != 0)
        log_message(LOG_LEVEL_WARNING, "uploads last only until exit; give --data DIR to keep them");
    service->state = SERVICE_READY;
}

void service_drain(Service *service, const atomic_bool *give_up) {
    service->state = SERVICE_STOPPING;
    listener_drain(service->listener);
    log_message(LOG_LEVEL_INFO, "stopping: finishing the requests under way");
    double deadline = clock_ms() + service->settings.limits.drain_seconds * 1000;
    while (listener_connection_count(service->listener) > 0 && clock_ms() < deadline && !*give_up)
        poll(NULL, 0, DRAIN_POLL_MS);
    int left = listener_connection_count(service->listener);
    if (left > 0)
        log_message(LOG_LEVEL_WARNING, "connections cut short: %d (--drain-timeout)", left);
}

void service_destroy(Service *service) {
    if (!service)
        return;
    if (service->store)
        store_cancel(service->store);
    listener_destroy(service->listener);
    images_destroy(service->images);
    workers_destroy(service->workers);
    engine_destroy(service->engine);
    store_close(service->store);
    if (service->temporary_data)
        folder_remove(service->temporary_data);
    free(service->temporary_data);
    sem_destroy(&service->import_turns);
    metrics_destroy(service->metrics);
    free(service);
}
