/* The daemon's parts, put together.
 *
 *     service_start → mount scenes in `store` → service_set_ready → service_drain → service_destroy
 *
 * It answers /health from the first moment. Other requests wait until it is ready. */
#pragma once

#include <semaphore.h>

#include "server/http/listener.h"
#include "server/monitor/metrics.h"
#include "server/settings.h"
#include "server/store/store.h"
#include "server/work/images.h"

typedef enum ServiceState {
    SERVICE_STARTING,
    SERVICE_READY,
    SERVICE_STOPPING
} ServiceState;

typedef struct Service {
    Settings settings;
    ListenAddress address;
    Access access;
    Metrics *metrics;
    sem_t import_turns; /* how many more imports may start */
    _Atomic ServiceState state;
    /* Routes may use the rest once `state` has left SERVICE_STARTING. */
    Listener *listener;
    Engine *engine;
    Workers *workers;
    Images *images;
    Store *store;
    char *temporary_data; /* to be removed; or NULL */
} Service;

/* What `settings` points to must outlive the service, which becomes the context of `handlers`. */
Service *service_start(const Settings *settings, const HttpHandlers *handlers, Error *error);
void service_set_ready(Service *service);
/* Takes no more connections, and waits for the requests under way: until --drain-timeout, or `give_up`. */
void service_drain(Service *service, const atomic_bool *give_up);
/* Null-safe. Abandons any requests that are left. */
void service_destroy(Service *service);
