/* A census as JSON: the part map that the `parts` route answers with, and that a baseline keeps. */
#pragma once

#include "api/request.h"
#include "render/census/census.h"

enum {
    PART_MAP_VERSION = 1 /* raise it when a mark changes its meaning */
};

void results_write_census(Buffer *json, const View *view, const Census *census, const EngineInfo *engine);

/* Stands for a part that is outside the picture, in far fewer bytes than its path. */
static inline uint32_t part_path_tag(uint32_t layer, const char *path, size_t length) {
    return (uint32_t)(XXH3_64bits_withSeed(path, length, layer) >> 40);
}
