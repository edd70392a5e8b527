/* Reveal's eleven types of primitive: the attributes of each, and the template and map that stand for it. */
#pragma once

#include "scene/import/gltf/accessor.h"
#include "scene/import/reveal/template.h"

enum {
    SHAPE_MAX_FIELDS = 8
};

typedef struct Shape Shape;
typedef struct ShapeField ShapeField;

typedef struct ShapeType {
    const char *name; /* of the glTF node that holds such shapes */
    const ShapeField *fields[SHAPE_MAX_FIELDS];
    /* NULL for instances of a mesh, which have a matrix and no template. */
    bool (*fit)(const Shape *shape, Template *template, Affine *map);
} ShapeType;

/* NULL for an unknown name. */
const ShapeType *shape_type_find(const char *name);

/* Finds the accessor of each of the type's fields, for `count` shapes. */
bool shape_find_fields(const ShapeType *type, Gltf *gltf, const cJSON *attributes, uint32_t count,
                       const Accessor *fields[SHAPE_MAX_FIELDS]);

/* Reads one shape, and chooses a template that is fine enough for its size. Returns false when its numbers
 * describe no surface. */
bool shape_fit(const ShapeType *type, const Accessor *const fields[SHAPE_MAX_FIELDS], uint32_t index,
               double metres_per_unit, Template *template, Affine *map);
