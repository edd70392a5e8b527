/* glTF materials and their textures. */
#pragma once

#include "scene/import/gltf/gltf.h"

typedef struct GltfMaterial {
    Material material;
    uint32_t uv_set;     /* the n of the TEXCOORD_n that its texture uses */
    Affine uv_transform; /* to be applied to (u, v, 0) */
} GltfMaterial;

/* Returns NULL on failure. */
const GltfMaterial *gltf_material(Gltf *gltf, uint32_t index);
