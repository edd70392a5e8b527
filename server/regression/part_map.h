/* Reads the JSON that api/census.h writes, from a server or a baseline. Neither is trusted. */
#pragma once

#include <cJSON.h>

#include "render/census/census.h"

typedef struct MappedPart {
    const char *path;
    bool unnamed; /* so its path is that of a node above it */
    uint32_t tree_index, layer;
    Marks marks;
} MappedPart;

/* All zero is no map. */
typedef struct PartMap {
    const char *version, *gl_renderer, *gl_version;
    int width, height;
    uint32_t *pixels; /* 0 for nothing, else a place in `parts` plus 1 */
    MappedPart *parts;
    uint32_t *outside; /* by part_path_tag, rising */
    Camera *cameras;
    size_t part_count, outside_count, camera_count;
    Arena arena;
} PartMap;

/* Returns false, and no map, for JSON that is not a part map of this version. `json` may be NULL. */
bool part_map_read(const cJSON *json, PartMap *map);
void part_map_free(PartMap *map);

/* Whether the two show the same stretch of the model in the same pixels. */
bool part_maps_align(const PartMap *a, const PartMap *b);
