/* Serves the files that are compiled into the binary: the viewer's, and the spec. */
#include <stdio.h>
#include <string.h>

#include "scene/base/asset.h"
#include "server/routes/caching.h"

static const struct {
    const char *extension, *type;
} content_types[] = {
    {".html", "text/html; charset=utf-8"},
    {".js", "text/javascript; charset=utf-8"},
    {".css", "text/css; charset=utf-8"},
    {".svg", "image/svg+xml"},
    {".png", "image/png"},
    {".json", JSON_CONTENT_TYPE},
    {".yaml", "application/yaml; charset=utf-8"},
};

static bool has_extension(const char *name, const char *extension) {
    const char *dot = strrchr(name, '.');
    return dot && strcmp(dot, extension) == 0;
}

static const char *content_type(const char *name) {
    for (size_t i = 0; i < COUNT_OF(content_types); i++)
        if (has_extension(name, content_types[i].extension))
            return content_types[i].type;
    return "application/octet-stream";
}

static const Asset *viewer_file(const char *name) {
    char path[128];
    snprintf(path, sizeof path, "server/viewer/%s", name);
    return asset_find(server_assets, path);
}

bool viewer_has_file(const char *name) {
    return viewer_file(name) != NULL;
}

bool viewer_file_is_library(const char *name) {
    return name && (has_extension(name, ".js") || has_extension(name, ".css"));
}

static bool answer_asset(Call *call, const Asset *asset, Error *error) {
    if (!asset)
        return error_set(error, ERROR_NOT_FOUND, "this file is missing from the build; build partshot again");
    Validator validator = {0};
    hash_add(&validator.hash, asset->bytes, asset->size);
    if (caching_reply_unchanged(call, validator))
        return true;
    caching_add_headers(call, validator);
    exchange_reply_bytes(call->exchange, content_type(asset->path), asset->bytes, asset->size);
    return true;
}

/* The origins that may use the service may also frame its viewer. */
static void add_security_policy(Call *call) {
    const TextList *origins = &call->service->settings.origins.origins;
    Buffer policy = {0};
    buffer_append_text(&policy,
                       "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' blob:; "
                       "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'self'");
    for (size_t i = 0; i < origins->count; i++)
        buffer_printf(&policy, " %s", origins->items[i]);
    exchange_add_header(call->exchange, "Content-Security-Policy", "%s", policy.bytes);
    exchange_add_header(call->exchange, "Referrer-Policy", "no-referrer");
    buffer_free(&policy);
}

bool answer_viewer(Call *call, Error *error) {
    add_security_policy(call);
    return answer_asset(call, viewer_file(call->item ? call->item : "index.html"), error);
}

bool answer_openapi(Call *call, Error *error) {
    return answer_asset(call, asset_find(server_assets, "openapi.yaml"), error);
}
