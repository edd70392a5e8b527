#include "scene/import/gltf/accessor.h"

#include <assert.h>

#include "scene/import/gltf/buffers.h"

/* 0 for an unknown type. */
static size_t component_size(uint32_t type) {
    static const size_t sizes[] = {1, 1, 2, 2, 4, 4, 4};
    return type >= COMPONENT_INT8 && type <= COMPONENT_FLOAT ? sizes[type - COMPONENT_INT8] : 0;
}

static uint32_t component_count(const cJSON *json) {
    static const struct {
        const char *name;
        uint32_t count;
    } types[] = {{"SCALAR", 1}, {"VEC2", 2}, {"VEC3", 3}, {"VEC4", 4},
                 {"MAT2", 4},   {"MAT3", 9}, {"MAT4", 16}};
    for (size_t i = 0; i < COUNT_OF(types); i++)
        if (json_text_is(json, "type", types[i].name))
            return types[i].count;
    return 0;
}

static size_t element_size(const Accessor *accessor) {
    return component_size(accessor->type) * accessor->components;
}

/* Points `accessor` at the view and offset that `json` names. */
static bool bind_view(Gltf *gltf, uint32_t index, const cJSON *json, Accessor *accessor) {
    const GltfView *view = gltf_view(gltf, json_index(json, "bufferView"));
    if (!view)
        return false;
    size_t size = element_size(accessor);
    assert(size > 0);
    Bytes bytes = bytes_from(view->bytes, json_size(json, "byteOffset"));
    accessor->data = bytes.data;
    accessor->stride = view->stride ? view->stride : size;
    if (accessor->stride < size)
        return READER_FAIL(gltf->reader, "the elements of accessor %u are larger than its byteStride", index);
    bool fits = bytes.size >= size && (bytes.size - size) / accessor->stride >= accessor->count - 1;
    return accessor->count == 0 || fits ||
           READER_FAIL(gltf->reader, "accessor %u reaches past the end of its buffer view", index);
}

/* Moves the elements to memory of their own, which is zero where the accessor has no view. */
static uint8_t *make_writable(Gltf *gltf, Accessor *accessor) {
    size_t size = element_size(accessor);
    if (!source_charge(gltf->reader->source, accessor->count * size, gltf->reader->error))
        return NULL;
    uint8_t *data = arena_alloc(&gltf->arena, accessor->count, size);
    for (size_t i = 0; accessor->data && i < accessor->count; i++)
        memcpy(data + i * size, accessor->data + i * accessor->stride, size);
    accessor->data = data;
    accessor->stride = size;
    return data;
}

static bool apply_sparse(Gltf *gltf, uint32_t index, const cJSON *sparse, Accessor *accessor) {
    const cJSON *indices_json = json_member(sparse, "indices");
    Accessor indices = {.count = json_index(sparse, "count"), .components = 1};
    Accessor values = *accessor;
    values.count = indices.count;
    indices.type = json_index(indices_json, "componentType");
    if (component_size(indices.type) == 0)
        return READER_FAIL(gltf->reader, "the sparse indices of accessor %u are of no known type", index);
    if (!bind_view(gltf, index, indices_json, &indices) ||
        !bind_view(gltf, index, json_member(sparse, "values"), &values))
        return false;
    uint8_t *data = make_writable(gltf, accessor);
    for (size_t i = 0; data && i < indices.count; i++) {
        uint32_t element = accessor_index(&indices, i);
        if (element >= accessor->count)
            return READER_FAIL(gltf->reader, "a sparse index of accessor %u is past its end", index);
        memcpy(data + element * accessor->stride, values.data + i * values.stride, accessor->stride);
    }
    return data != NULL;
}

static bool open_accessor(Gltf *gltf, uint32_t index, const cJSON *json, Accessor *accessor) {
    *accessor = (Accessor){.count = json_index(json, "count"),
                           .components = component_count(json),
                           .type = json_index(json, "componentType"),
                           .normalized = cJSON_IsTrue(json_member(json, "normalized"))};
    if (element_size(accessor) == 0 || accessor->count >= JSON_BAD_INDEX)
        return READER_FAIL(gltf->reader, "accessor %u lacks a valid type, componentType or count", index);
    if (json_member(json, "bufferView") && !bind_view(gltf, index, json, accessor))
        return false;
    const cJSON *sparse = json_member(json, "sparse");
    return sparse ? apply_sparse(gltf, index, sparse, accessor)
                  : accessor->data || make_writable(gltf, accessor);
}

const Accessor *gltf_accessor(Gltf *gltf, uint32_t index) {
    const cJSON *json = gltf_item(gltf, GLTF_ACCESSORS, index);
    if (!json)
        return NULL;
    void **decoded = &gltf->decoded[GLTF_ACCESSORS][index];
    Accessor accessor;
    if (!*decoded && open_accessor(gltf, index, json, &accessor))
        *decoded = arena_copy(&gltf->arena, &accessor, sizeof accessor);
    return *decoded;
}

bool accessor_check_size(Gltf *gltf, const Accessor *accessor, const char *name, uint32_t count,
                         uint32_t components) {
    if (accessor->components < components)
        return READER_FAIL(gltf->reader, "an accessor for %s has %u numbers an element, where %u are needed",
                           name, accessor->components, components);
    return accessor->count >= count ||
           READER_FAIL(gltf->reader, "an accessor for %s has %u elements, where %u are needed", name,
                       accessor->count, count);
}

bool gltf_find_accessor(Gltf *gltf, const cJSON *owner, const char *key, uint32_t count, uint32_t components,
                        const Accessor **accessor) {
    *accessor = NULL;
    if (!json_member(owner, key))
        return true;
    *accessor = gltf_accessor(gltf, json_index(owner, key));
    return *accessor && accessor_check_size(gltf, *accessor, key, count, components);
}

/* Buffers need not be aligned. */
#define LOAD(Type, bytes, position)                                                                          \
    (*(Type *)memcpy(&(Type){0}, (bytes) + (position) * sizeof(Type), sizeof(Type)))

static double read_component(ComponentType type, const uint8_t *element, size_t position) {
    switch (type) {
    case COMPONENT_INT8:
        return LOAD(int8_t, element, position);
    case COMPONENT_UINT8:
        return element[position];
    case COMPONENT_INT16:
        return LOAD(int16_t, element, position);
    case COMPONENT_UINT16:
        return LOAD(uint16_t, element, position);
    case COMPONENT_INT32:
        return LOAD(int32_t, element, position);
    case COMPONENT_UINT32:
        return LOAD(uint32_t, element, position);
    default:
        return LOAD(float, element, position);
    }
}

void accessor_read(const Accessor *accessor, uint32_t element, double *values, uint32_t components) {
    static const double largest[] = {INT8_MAX, UINT8_MAX, INT16_MAX, UINT16_MAX, INT32_MAX, UINT32_MAX};
    bool scaled = accessor->normalized && accessor->type != COMPONENT_FLOAT;
    for (uint32_t i = 0; i < MIN(components, accessor->components); i++) {
        double value = read_component(accessor->type, accessor->data + element * accessor->stride, i);
        values[i] = scaled ? fmax(value / largest[accessor->type - COMPONENT_INT8], -1) : value;
    }
}

uint32_t accessor_index(const Accessor *accessor, size_t element) {
    double value = read_component(accessor->type, accessor->data + element * accessor->stride, 0);
    return value > -0.5 && value < NO_INDEX - 1 ? (uint32_t)(value + 0.5) : NO_INDEX;
}
