#include "server/settings.h"

#include "scene/base/parallel.h"

Settings settings_default(void) {
    return (Settings){
        .listen = "127.0.0.1:8080",
        .workers = CLAMP(parallel_core_count() / 2, 2, 3),
        .image_cache_bytes = 64 << 20,
        .engine = {.view_cache_bytes = ENGINE_DEFAULT_VIEW_CACHE, .memory_bytes = ENGINE_DEFAULT_MEMORY},
        .limits = {.body_bytes = 32 << 20,
                   .storage_bytes = 100ULL << 30,
                   .connections = 512,
                   .queue = 64,
                   .imports = 8,
                   .idle_seconds = 30,
                   .render_seconds = 120,
                   .drain_seconds = 20},
    };
}

const Option service_options[] = {
    {"listen", OPTION_TEXT, offsetof(Settings, listen), "HOST:PORT",
     .help = "where to listen; port 0 takes a free one (default 127.0.0.1:8080)"},
    {"data", OPTION_TEXT, offsetof(Settings, data), "DIR",
     .help = "where uploads are kept; replicas may share it (default: a temporary folder, removed at exit)"},
    {"demo", OPTION_SWITCH, offsetof(Settings, demo),
     .help = "serve the built-in plant as the scene \"demo\""},
    {"up", OPTION_CHOICE, offsetof(Settings, up), "y|z",
     .help = "the up axis of the models named here (default: what the format says)", .min = UP_Y},
    {"workers", OPTION_INT, offsetof(Settings, workers), "N",
     .help = "pictures drawn at once; picks have one more worker (default 2; 3 from six cores on)", .min = 1,
     .max = 256},
    {"image-cache", OPTION_BYTES, offsetof(Settings, image_cache_bytes), "SIZE",
     .help = "memory for finished pictures; 0 keeps none (default 64M)"},
    {"log-level", OPTION_CHOICE, offsetof(Settings, log_level), "info|warning|error|off",
     .help = "the least that is logged; info has a line for each request (default info)"},
    {0},
};

const Option token_options[] = {
    {"token", OPTION_TEXT, offsetof(AccessDesc, token), "TOKEN",
     .help = "the bearer token that reads and writes; with it, both need a token"},
    {"token-file", OPTION_TEXT, offsetof(AccessDesc, token_file), "FILE",
     .help = "the same, from a file, which keeps it out of the process list"},
    {"read-token", OPTION_TEXT, offsetof(AccessDesc, read_token), "TOKEN",
     .help = "a bearer token that only reads"},
    {"read-token-file", OPTION_TEXT, offsetof(AccessDesc, read_token_file), "FILE",
     .help = "the same, from a file"},
    {0},
};

const Option access_options[] = {
    {"public", OPTION_SWITCH, offsetof(Settings, access.public),
     .help = "let anyone read; uploading and deleting need --token"},
    {"open", OPTION_SWITCH, offsetof(Settings, access.open),
     .help = "let anyone read, upload and delete (the default on loopback only)"},
    {"cors", OPTION_LIST, offsetof(Settings, origins.origins), "ORIGIN",
     .help = "let pages from this origin use the service; * is all; may be repeated"},
    {"allow-host", OPTION_LIST, offsetof(Settings, origins.hosts), "NAME",
     .help = "a name by which the service is reached, as behind a proxy; * is all; may be repeated"},
    {0},
};

const Option service_limit_options[] = {
    {"max-body", OPTION_BYTES, offsetof(ServiceLimits, body_bytes), "SIZE",
     .help = "the largest JSON body (default 32M)", .min = 1},
    {"max-storage", OPTION_BYTES, offsetof(ServiceLimits, storage_bytes), "SIZE",
     .help = "the most that stored scenes take, originals and packed files together (default 100G)",
     .min = 1},
    {"max-connections", OPTION_INT, offsetof(ServiceLimits, connections), "N",
     .help = "connections at once (default 512)", .min = 1, .max = 100000},
    {"max-queue", OPTION_INT, offsetof(ServiceLimits, queue), "N",
     .help = "renders that may wait for a worker, and as many picks (default 64)", .max = 100000},
    {"max-imports", OPTION_INT, offsetof(ServiceLimits, imports), "N",
     .help = "uploads being imported at once (default 8)", .min = 1, .max = 1000},
    {"idle-timeout", OPTION_INT, offsetof(ServiceLimits, idle_seconds), "SECONDS",
     .help = "how long a client may stay silent, or take over a request's headers (default 30)", .min = 1,
     .max = 86400},
    {"render-timeout", OPTION_NUMBER, offsetof(ServiceLimits, render_seconds), "SECONDS",
     .help = "how long a render or pick may wait, and then how long it may take (default 120)", .min = 0.001},
    {"drain-timeout", OPTION_NUMBER, offsetof(ServiceLimits, drain_seconds), "SECONDS",
     .help = "how long requests under way may go on after SIGTERM (default 20)"},
    {0},
};
