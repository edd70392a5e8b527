/* One primitive of a glTF mesh, as plain triangles, lines or points over just the vertices that it uses. Many
 * primitives may share one huge accessor, and each costs only what it takes from it. */
#pragma once

#include "scene/import/gltf/accessor.h"

typedef struct Primitive {
    Gltf *gltf;
    const cJSON *json;
    Arena arena; /* holds all that is returned for it */
    struct DracoMesh *draco;
    uint32_t element_count; /* of its attributes */
    uint32_t *elements;     /* for each vertex of `mesh`, its element in the attributes */
    DraftMesh mesh;         /* with topology, counts and indices; no vertices when there are no positions */
} Primitive;

/* Call primitive_close whether or not it succeeds. */
bool primitive_open(Gltf *gltf, const cJSON *json, Primitive *primitive);
void primitive_close(Primitive *primitive);

/* Finds an attribute of at least `components` numbers. It is NULL, without failure, when there is none. */
bool primitive_attribute(Primitive *primitive, const char *name, uint32_t components,
                         const Accessor **accessor);
/* An attribute's first `components` numbers (4 at most) for each vertex. NULL when there is none. */
bool primitive_floats(Primitive *primitive, const char *name, uint32_t components, float **values);
