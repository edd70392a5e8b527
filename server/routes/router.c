#include "server/routes/router.h"

#include <string.h>

enum {
    READING = METHOD_GET | METHOD_HEAD
};

const Route routes[] = {
    {"/v1/scenes/{id}/render", READING | METHOD_POST, PERMISSION_READ, BODY_JSON, answer_render},
    {"/v1/scenes/{id}/pick", READING | METHOD_POST, PERMISSION_READ, BODY_JSON, answer_pick},
    {"/v1/scenes/{id}/parts", METHOD_POST, PERMISSION_READ, BODY_JSON, answer_parts},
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

/* {file} takes the rest of the path, and matches only a file that the viewer has. */
static bool file_matches(Exchange *exchange, size_t first, Captures *captures) {
    const Target *target = &exchange->target;
    Buffer name = {0};
    for (size_t i = first; i < target->segment_count; i++)
        buffer_printf(&name, "%s%s", i > first ? "/" : "", target->segments[i]);
    if (viewer_has_file(name.bytes))
        captures->item = arena_printf(&exchange->arena, "%s", name.bytes);
    buffer_free(&name);
    return captures->item != NULL;
}

static bool path_matches(const char *pattern, Exchange *exchange, Captures *captures) {
    for (size_t i = 0; i < exchange->target.segment_count; i++) {
        const char *segment = exchange->target.segments[i];
        pattern += *pattern == '/';
        size_t length = strcspn(pattern, "/");
        if (starts_with(pattern, "{file}"))
            return file_matches(exchange, i, captures);
        if (*pattern == '{')
            *(starts_with(pattern, "{id}") ? &captures->scene_id : &captures->item) = segment;
        else if (strlen(segment) != length || !starts_with(pattern, segment))
            return false;
        pattern += length;
    }
    return !*pattern || strcmp(pattern, "/") == 0;
}

unsigned router_match(Call *call) {
    unsigned methods = 0;
    for (const Route *route = routes; route->pattern; route++) {
        Captures captures = {0};
        if (!path_matches(route->pattern, call->exchange, &captures))
            continue;
        methods |= route->methods | METHOD_OPTIONS;
        call->scene_id = captures.scene_id;
        call->item = captures.item;
        if (!call->route || route->methods & call->exchange->method)
            call->route = route;
    }
    return methods;
}
