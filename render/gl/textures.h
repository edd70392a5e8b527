/* One context's copies of the scenes' textures, made on demand and kept under a budget. */
#pragma once

#include <epoxy/gl.h>

#include "scene/base/cache.h"
#include "scene/scene.h"

typedef struct Textures {
    Cache *cache;
    CacheEntry *bound;
    GLuint white, sampler;
} Textures;

void textures_init(Textures *textures, size_t budget);
/* Call it while the context is current. */
void textures_free(Textures *textures);
/* Binds the material's texture to unit 0: plain white if it has none, or is NULL. */
void textures_bind(Textures *textures, const Scene *scene, const Material *material);
void textures_unbind(Textures *textures);
