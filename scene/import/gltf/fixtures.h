/* The cameras and lights that glTF nodes carry. */
#pragma once

#include "scene/import/gltf/gltf.h"

/* `node` is the draft's. */
bool gltf_add_camera(Gltf *gltf, uint32_t camera, uint32_t node);
bool gltf_add_light(Gltf *gltf, uint32_t light, uint32_t node);
