/* Typed elements in a glTF buffer, in any layout: interleaved, normalised, sparse, or with no view at all. */
#pragma once

#include "scene/import/gltf/gltf.h"

typedef enum ComponentType {
    COMPONENT_INT8 = 5120,
    COMPONENT_UINT8,
    COMPONENT_INT16,
    COMPONENT_UINT16,
    COMPONENT_INT32,
    COMPONENT_UINT32,
    COMPONENT_FLOAT
} ComponentType;

/* All of its elements are known to lie within its buffer. */
typedef struct Accessor {
    const uint8_t *data;
    size_t stride;
    uint32_t count, components;
    ComponentType type;
    bool normalized;
} Accessor;

/* Returns NULL on failure. */
const Accessor *gltf_accessor(Gltf *gltf, uint32_t index);
/* The accessor that `owner` names under `key`, which must hold at least `count` elements of at least
 * `components` numbers. It is NULL, without failure, when there is no such key. */
bool gltf_find_accessor(Gltf *gltf, const cJSON *owner, const char *key, uint32_t count, uint32_t components,
                        const Accessor **accessor);

/* Returns false, and fails, when an accessor that `name` stands for is smaller than that. */
bool accessor_check_size(Gltf *gltf, const Accessor *accessor, const char *name, uint32_t count,
                         uint32_t components);

/* The first `components` numbers of an element. Those that it lacks are left alone. */
void accessor_read(const Accessor *accessor, uint32_t element, double *values, uint32_t components);
/* An element's first number, or NO_INDEX when that is negative or too large. */
uint32_t accessor_index(const Accessor *accessor, size_t element);
