/* All that `partshot serve` can be told, and the tables of flags that set it. */
#pragma once

#include "render/renderer.h"
#include "scene/import_limits.h"
#include "server/access/access.h"
#include "server/access/origin.h"
#include "server/monitor/log.h"

typedef struct ServiceLimits {
    uint64_t body_bytes, storage_bytes;
    int connections, queue, imports;
    int idle_seconds;
    double render_seconds, drain_seconds;
} ServiceLimits;

typedef struct Settings {
    const char *listen;
    const char *data; /* NULL is a temporary folder */
    bool demo;
    UpAxis up;
    int workers;
    size_t image_cache_bytes;
    LogLevel log_level;
    AccessDesc access;
    OriginPolicy origins;
    EngineDesc engine;
    ServiceLimits limits;
    RequestLimits request_limits;
    ImportLimits import_limits;
} Settings;

Settings settings_default(void);

extern const Option service_options[];       /* for a Settings */
extern const Option token_options[];         /* for an AccessDesc */
extern const Option access_options[];        /* for a Settings */
extern const Option service_limit_options[]; /* for a ServiceLimits */
