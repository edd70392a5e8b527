/* Works out a part's marks from its triangles. */
#pragma once

#include "render/census/census.h"

/* A hash of how each material looks, whatever its place in the scene's lists. It lives in `arena`. */
const uint64_t *marks_hash_materials(const Scene *scene, Arena *arena);

/* Fills in all but the grain and the rectangle. The node must have an item. Thread-safe. */
void marks_take(const StageLayer *layer, const uint64_t *material_hashes, uint32_t node, Marks *marks);
