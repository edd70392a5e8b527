/* A glTF 2.0 document, from a .gltf or a .glb file.
 *
 *     gltf_open → gltf_read_scene, or the Reveal reader → gltf_close
 *
 * Buffers, images and meshes are decoded when they are first used. Every function that can fail fills the
 * reader's error. */
#pragma once

#include "scene/import/json.h"
#include "scene/import/reader.h"

typedef enum GltfList {
    GLTF_ACCESSORS,
    GLTF_BUFFERS,
    GLTF_VIEWS,
    GLTF_CAMERAS,
    GLTF_IMAGES,
    GLTF_MATERIALS,
    GLTF_MESHES,
    GLTF_SAMPLERS,
    GLTF_SCENES,
    GLTF_SKINS,
    GLTF_TEXTURES,
    GLTF_LIGHTS,
    GLTF_LIST_COUNT
} GltfList;

/* Nodes can number millions, so they are not kept as JSON. Pointers are NULL for what a node lacks. */
typedef struct GltfNode {
    const char *name;
    const char *properties; /* the text of a JSON object */
    const Affine *transform;
    const uint32_t *children;
    cJSON *rest; /* the whole of a node that has a camera, a skin, weights or extensions */
    uint32_t child_count;
    uint32_t mesh; /* or NO_INDEX */
} GltfNode;

typedef struct Gltf {
    const Reader *reader;
    const char *path;
    Arena arena;
    cJSON *root;
    Bytes binary; /* a GLB's BIN chunk */
    JsonList lists[GLTF_LIST_COUNT];
    void **decoded[GLTF_LIST_COUNT]; /* beside `lists`: what each item's module has made of it, or NULL */
    ARRAY(GltfNode) nodes;
    ARRAY(uint32_t) vertex_numbers; /* scratch for primitives; all zero between calls */
} Gltf;

/* Returns NULL on failure, as for a required extension that is not supported. */
Gltf *gltf_open(const Reader *reader, const SourceFile *file);
/* Null-safe. */
void gltf_close(Gltf *gltf);

/* Returns NULL, and fails, when the list has no such item. */
const cJSON *gltf_item(Gltf *gltf, GltfList list, uint32_t index);
/* Returns NULL, and fails, when there is no such node. */
const GltfNode *gltf_node(Gltf *gltf, uint32_t index);

/* Adds the default scene to the draft. */
bool gltf_read_scene(Gltf *gltf);
