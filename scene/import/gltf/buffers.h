/* The bytes behind a glTF document: its buffers, their views, and meshopt compression. */
#pragma once

#include "scene/import/gltf/gltf.h"

typedef struct GltfView {
    Bytes bytes;
    size_t stride; /* 0 when tightly packed */
} GltfView;

/* Returns NULL on failure. */
const GltfView *gltf_view(Gltf *gltf, uint32_t index);

/* Reads a data URI, or the sidecar that a URI names, whether or not it is percent-encoded. */
bool gltf_read_uri(Gltf *gltf, const char *uri, SourceFile *file);
