/* The shape of a glTF document's node tree, checked before any of it is added to a draft. */
#pragma once

#include "scene/import/gltf/gltf.h"

typedef struct Hierarchy {
    const uint32_t *roots; /* of the default scene */
    uint32_t root_count;
    uint32_t *parents; /* for each node; NO_INDEX when it has none */
    uint64_t size;     /* the nodes below the roots, a shared one counted each time */
} Hierarchy;

/* Fails on a cycle, a child that does not exist, or too many nodes. Warns of meshes that the scene leaves
 * out. The arrays last as long as the document. */
bool hierarchy_read(Gltf *gltf, Hierarchy *hierarchy);

/* From a node's space to the model's. */
Affine hierarchy_world_transform(const Gltf *gltf, const Hierarchy *hierarchy, uint32_t node);
