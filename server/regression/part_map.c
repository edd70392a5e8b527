#include "server/regression/part_map.h"

#include <string.h>

#include "api/census.h"
#include "render/region.h"

static const cJSON *member(const cJSON *object, const char *name) {
    return cJSON_GetObjectItemCaseSensitive(object, name);
}

/* Zero for what is missing or out of range. */
static uint32_t whole_number(const cJSON *json) {
    return cJSON_IsNumber(json) && json->valuedouble >= 0 && json->valuedouble <= UINT32_MAX
               ? (uint32_t)json->valuedouble
               : 0;
}

static const char *text_member(const cJSON *object, const char *name, Arena *arena) {
    const char *text = cJSON_GetStringValue(member(object, name));
    return text ? arena_copy(arena, text, strlen(text) + 1) : "";
}

static bool read_numbers(const cJSON *list, double *numbers, int count) {
    if (!cJSON_IsArray(list) || cJSON_GetArraySize(list) != count)
        return false;
    for (const cJSON *item = list->child; item; item = item->next)
        if (!isfinite(*numbers++ = cJSON_GetNumberValue(item)))
            return false;
    return true;
}

static bool read_part(const cJSON *json, PartMap *map, MappedPart *part) {
    const char *name = cJSON_GetStringValue(member(json, "name"));
    *part = (MappedPart){.path = text_member(json, "path", &map->arena),
                         .unnamed = !name || !*name,
                         .tree_index = whole_number(member(json, "treeIndex")),
                         .layer = whole_number(member(json, "layer")),
                         .marks = {.grain = cJSON_GetNumberValue(member(json, "grain")),
                                   .mesh = whole_number(member(json, "mesh")),
                                   .look = whole_number(member(json, "look")),
                                   .sheer = cJSON_IsTrue(member(json, "sheer"))}};
    double sides[4] = {0};
    if (!read_numbers(member(json, "rect"), sides, 4))
        return false;
    int rect[4];
    for (int i = 0; i < 4; i++)
        rect[i] = (int)CLAMP(sides[i], 0, VIEW_MAX_SIDE);
    part->marks.rect =
        rect_intersection((Rect){rect[0], rect[1], rect[2], rect[3]}, (Rect){0, 0, map->width, map->height});
    return part->marks.grain > 0 &&
           read_numbers(member(json, "measures"), part->marks.measures, MEASURE_COUNT);
}

static bool read_camera(const cJSON *json, Camera *camera) {
    camera->fov = fmax(cJSON_GetNumberValue(member(json, "fov")), 0);
    camera->view_height = fmax(cJSON_GetNumberValue(member(json, "viewHeight")), 0);
    return read_numbers(member(json, "position"), camera->position.at, 3) &&
           read_numbers(member(json, "target"), camera->target.at, 3) &&
           read_numbers(member(json, "up"), camera->up.at, 3);
}

static bool read_runs(const cJSON *runs, PartMap *map) {
    size_t left = (size_t)map->width * (size_t)map->height;
    uint32_t *pixel = map->pixels = ARENA_NEW(&map->arena, uint32_t, left);
    for (const cJSON *item = runs ? runs->child : NULL; item && item->next; item = item->next->next) {
        uint32_t part = whole_number(item);
        uint32_t length = whole_number(item->next);
        if (part > map->part_count || length > left)
            return false;
        for (left -= length; length > 0; length--)
            *pixel++ = part;
    }
    return left == 0;
}

static bool read_lists(const cJSON *json, PartMap *map) {
    const cJSON *item = NULL;
    map->parts = ARENA_NEW(&map->arena, MappedPart, (size_t)cJSON_GetArraySize(member(json, "parts")));
    cJSON_ArrayForEach(item, member(json, "parts")) {
        if (!read_part(item, map, &map->parts[map->part_count++]))
            return false;
    }
    map->cameras = ARENA_NEW(&map->arena, Camera, (size_t)cJSON_GetArraySize(member(json, "cameras")));
    cJSON_ArrayForEach(item, member(json, "cameras")) {
        if (!read_camera(item, &map->cameras[map->camera_count++]))
            return false;
    }
    map->outside = ARENA_NEW(&map->arena, uint32_t, (size_t)cJSON_GetArraySize(member(json, "outside")));
    cJSON_ArrayForEach(item, member(json, "outside")) {
        map->outside[map->outside_count++] = whole_number(item);
    }
    return map->camera_count > 0 && read_runs(member(json, "runs"), map);
}

bool part_map_read(const cJSON *json, PartMap *map) {
    *map = (PartMap){0};
    uint32_t width = whole_number(member(json, "width"));
    uint32_t height = whole_number(member(json, "height"));
    if (whole_number(member(json, "mapVersion")) != PART_MAP_VERSION || MIN(width, height) == 0 ||
        MAX(width, height) > VIEW_MAX_SIDE)
        return false;
    map->width = (int)width;
    map->height = (int)height;
    map->version = text_member(json, "version", &map->arena);
    map->gl_renderer = text_member(json, "glRenderer", &map->arena);
    map->gl_version = text_member(json, "glVersion", &map->arena);
    if (read_lists(json, map))
        return true;
    part_map_free(map);
    return false;
}

void part_map_free(PartMap *map) {
    arena_free(&map->arena);
    *map = (PartMap){0};
}

static bool point_alike(Vec3 a, Vec3 b) {
    return vec3_length(vec3_sub(vec3_normalize(a), vec3_normalize(b))) < 1e-5;
}

/* How far off the target lies does not change the picture. */
static bool cameras_align(const Camera *a, const Camera *b) {
    Vec3 forward = vec3_sub(a->target, a->position);
    return vec3_length(vec3_sub(a->position, b->position)) <= 1e-5 * vec3_length(forward) &&
           point_alike(forward, vec3_sub(b->target, b->position)) && point_alike(a->up, b->up) &&
           fabs(a->fov - b->fov) <= 1e-5 * a->fov &&
           fabs(a->view_height - b->view_height) <= 1e-5 * a->view_height;
}

bool part_maps_align(const PartMap *a, const PartMap *b) {
    bool aligned =
        a->pixels && a->width == b->width && a->height == b->height && a->camera_count == b->camera_count;
    for (size_t i = 0; aligned && i < a->camera_count; i++)
        aligned = cameras_align(&a->cameras[i], &b->cameras[i]);
    return aligned;
}
