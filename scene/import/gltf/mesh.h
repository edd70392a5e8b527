/* A glTF mesh as the draft's meshes and materials. */
#pragma once

#include "scene/import/gltf/pose.h"

typedef struct GltfMesh {
    const char *name, *properties; /* may be NULL */
    DraftPlacement *parts;         /* one for each primitive that shows something; their node is not set */
    size_t part_count;
} GltfMesh;

/* A mesh in its own default pose, when `pose` is all zero, is read only once. Returns NULL on failure. */
const GltfMesh *gltf_mesh(Gltf *gltf, uint32_t index, Pose pose);
