/* One sector file of a Reveal model: merged meshes, instanced meshes and collections of primitives. */
#pragma once

#include "scene/base/hash_table.h"
#include "scene/import/gltf/gltf.h"

/* What the sectors of one model share. */
typedef struct RevealModel {
    const Reader *reader;
    HashTable nodes;     /* from tree indices, which have gaps, to the draft's nodes */
    HashTable templates; /* from Templates to the draft's meshes */
} RevealModel;

void reveal_model_free(RevealModel *model);

bool sector_read(RevealModel *model, Gltf *gltf);
