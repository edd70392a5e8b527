#include "server/routes/router.h"

#include <string.h>

enum {
    READING = METHOD_GET | METHOD_HEAD
};

const Route routes[] = {
    {"/v1/scenes/{id}/render", READING | METHOD_POST, PERMISSION_READ, BODY_JSON, answer_render},
    {"/v1/scenes/{id}/pick", READING | METHOD_POST, PERMISSION_READ, BODY_JSON, answer_pick},
    {"/v1/scenes/{id}/nodes", READING, PERMISSION_READ, BODY_IGNORED, answer_nodes},
    {"/v1/scenes/{id}/nodes/{treeIndex}", READING, PERMISSION_READ, BODY_IGNORED, answer_node},
    {"/v1/scenes/{id}/sectors", READING, PERMISSION_READ, BODY_IGNORED, answer_sectors},
    {"/v1/scenes/{id}", READING, PERMISSION_READ, BODY_IGNORED, answer_scene},
    {"/v1/scenes/{id}", METHOD_PUT | METHOD_POST, PERMISSION_WRITE, BODY_MODEL, answer_upload},
    {"/v1/scenes/{id}", METHOD_DELETE, PERMISSION_WRITE, BODY_IGNORED, answer_delete},
    {"/v1/scenes", READING, PERMISSION_READ, BODY_IGNORED, answer_scene_list},
    {"/v1/info", READING, PERMISSION_READ, BODY_IGNORED, answer_info},
    {"/metrics", READING, PERMISSION_READ, BODY_IGNORED, answer_metrics},
    {"/health", READING, PERMISSION_NONE, BODY_IGNORED, answer_health},
    {"/openapi.yaml", READING, PERMISSION_NONE, BODY_IGNORED, answer_openapi},
    {"/", READING, PERMISSION_NONE, BODY_IGNORED, answer_viewer},
    {"/{file}", READING, PERMISSION_NONE, BODY_IGNORED, answer_viewer},
    {"/viewer/{file}", READING, PERMISSION_NONE, BODY_IGNORED, answer_viewer},
    {0},
};

typedef struct Captures {
    const char *scene_id, *item;
} Captures;

static bool starts_with(const char *text, const char *start) {
    return strncmp(text, start, strlen(start)) == 0;
}

static bool segment_matches(const char *pattern, size_t length, const char *segment, Captures *captures) {
    if (*pattern != '{')
        return strlen(segment) == length && starts_with(pattern, segment);
    *(starts_with(pattern, "{id}") ? &captures->scene_id : &captures->item) = segment;
    return !starts_with(pattern, "{file}") || viewer_has_file(segment);
}

static bool path_matches(const char *pattern, const Target *target, Captures *captures) {
    for (size_t i = 0; i < target->segment_count; i++) {
        pattern += *pattern == '/';
        size_t length = strcspn(pattern, "/");
        if (!segment_matches(pattern, length, target->segments[i], captures))
            return false;
        pattern += length;
    }
    return !*pattern || strcmp(pattern, "/") == 0;
}

unsigned router_match(Call *call) {
    unsigned methods = 0;
    for (const Route *route = routes; route->pattern; route++) {
        Captures captures = {0};
        if (!path_matches(route->pattern, &call->exchange->target, &captures))
            continue;
        methods |= route->methods | METHOD_OPTIONS;
        call->scene_id = captures.scene_id;
        call->item = captures.item;
        if (!call->route || route->methods & call->exchange->method)
            call->route = route;
    }
    return methods;
}
