/* From Assimp's scene to the draft. */
#pragma once

#include <assimp/scene.h>

#include "scene/import/assimp/input.h"

typedef struct Conversion {
    Input *input;
    const struct aiScene *scene;
    HashTable textures; /* from a material's reference to the draft's handle */
} Conversion;

/* An Assimp mesh may mix triangles, lines and points. */
typedef struct Parts {
    bool is_converted;
    int count;
    DraftPlacement placements[3];
} Parts;

bool convert_scene(Input *input, const struct aiScene *scene);
bool convert_mesh(Conversion *conversion, const struct aiMesh *given, Parts *parts);

/* `uv_set` is the set of coordinates that its texture uses. */
bool convert_material(Conversion *conversion, const struct aiMaterial *given, Material *material,
                      uint32_t *uv_set);

/* The text of a JSON object, or NULL when there is nothing that the file's author put there. */
const char *convert_metadata(const struct aiMetadata *metadata, Arena *arena);
/* `fallback` when there is no such number. */
double metadata_number(const struct aiMetadata *metadata, const char *key, double fallback);
