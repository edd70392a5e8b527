#include "scene/import/gltf/primitive.h"

#include "scene/import/gltf/buffers.h"
#include "scene/import/gltf/draco.h"

typedef enum Mode {
    MODE_POINTS,
    MODE_LINES,
    MODE_LINE_LOOP,
    MODE_LINE_STRIP,
    MODE_TRIANGLES,
    MODE_TRIANGLE_STRIP,
    MODE_TRIANGLE_FAN
} Mode;

static const cJSON *draco_extension(const Primitive *primitive) {
    return json_extension(primitive->json, "KHR_draco_mesh_compression");
}

bool primitive_attribute(Primitive *primitive, const char *name, uint32_t components,
                         const Accessor **accessor) {
    Gltf *gltf = primitive->gltf;
    const cJSON *attributes = json_member(primitive->json, "attributes");
    uint32_t id = json_index(json_member(draco_extension(primitive), "attributes"), name);
    if (id == NO_INDEX)
        return gltf_find_accessor(gltf, attributes, name, primitive->element_count, components, accessor);
    DracoAttribute decoded;
    const cJSON *declared = gltf_item(gltf, GLTF_ACCESSORS, json_index(attributes, name));
    if (!declared)
        return false;
    if (!draco_attribute(primitive->draco, id, &decoded))
        return READER_FAIL(gltf->reader, "a Draco stream lacks its %s", name);
    Accessor made = {decoded.data,       decoded.stride, draco_vertex_count(primitive->draco),
                     decoded.components, decoded.type,   cJSON_IsTrue(json_member(declared, "normalized"))};
    *accessor = arena_copy(&primitive->arena, &made, sizeof made);
    return accessor_check_size(gltf, *accessor, name, primitive->element_count, components);
}

bool primitive_floats(Primitive *primitive, const char *name, uint32_t components, float **values) {
    const Accessor *accessor = NULL;
    *values = NULL;
    if (!primitive_attribute(primitive, name, components, &accessor))
        return false;
    if (!accessor)
        return true;
    float *next = *values =
        ARENA_NEW(&primitive->arena, float, (size_t)primitive->mesh.vertex_count *components);
    for (uint32_t vertex = 0; vertex < primitive->mesh.vertex_count; vertex++) {
        double element[4] = {0};
        accessor_read(accessor, primitive->elements[vertex], element, components);
        for (uint32_t i = 0; i < components; i++)
            *next++ = (float)element[i];
    }
    return true;
}

/* The encoder drops triangles without area, which the file still counts. They are put back, so that a model
 * has the same number of triangles compressed as plain. */
static void restore_empty_triangles(Primitive *primitive, Accessor *indices) {
    const JsonList *accessors = &primitive->gltf->lists[GLTF_ACCESSORS];
    uint32_t index = json_index(primitive->json, "indices");
    size_t stated = index < accessors->count ? json_size(accessors->items[index], "count") : 0;
    if (stated <= indices->count || stated > MIN(4 * (size_t)indices->count, INT32_MAX))
        return;
    uint32_t *all = ARENA_NEW(&primitive->arena, uint32_t, stated);
    memcpy(all, indices->data, indices->count * sizeof *all);
    for (size_t i = indices->count; i < stated; i++)
        all[i] = all[0];
    indices->data = (const uint8_t *)all;
    indices->count = (uint32_t)stated;
}

static bool open_draco(Primitive *primitive, Accessor *indices) {
    const Reader *reader = primitive->gltf->reader;
    uint32_t index = json_index(draco_extension(primitive), "bufferView");
    const GltfView *view = gltf_view(primitive->gltf, index);
    if (!view)
        return false;
    primitive->draco = draco_decode(view->bytes.data, view->bytes.size);
    if (!primitive->draco)
        return READER_FAIL(reader, "the Draco data of buffer view %u is damaged", index);
    size_t count = 0;
    const uint8_t *data = (const uint8_t *)draco_indices(primitive->draco, &count);
    *indices = (Accessor){data, sizeof(uint32_t), (uint32_t)count, 1, COMPONENT_UINT32, false};
    restore_empty_triangles(primitive, indices);
    return source_charge(reader->source, (count + 3 * (size_t)draco_vertex_count(primitive->draco)) * 4,
                         reader->error);
}

static size_t corner_count(Mode mode, size_t length) {
    switch (mode) {
    case MODE_POINTS:
        return length;
    case MODE_LINES:
        return length - length % 2;
    case MODE_LINE_LOOP:
    case MODE_LINE_STRIP:
        return length < 2 ? 0 : 2 * (length - (mode == MODE_LINE_STRIP));
    case MODE_TRIANGLES:
        return length - length % 3;
    default:
        return length < 3 ? 0 : 3 * (length - 2);
    }
}

/* Where a corner of the plain list stands in the file's sequence of `length` indices. */
static size_t position_of(Mode mode, size_t corner, size_t length) {
    size_t triangle = corner / 3;
    size_t within = corner % 3;
    switch (mode) {
    case MODE_LINE_LOOP:
    case MODE_LINE_STRIP:
        return (corner + 1) / 2 % length;
    case MODE_TRIANGLE_STRIP:
        return triangle + (triangle % 2 ? (3 - within) % 3 : within);
    case MODE_TRIANGLE_FAN:
        return within == 2 ? 0 : triangle + 1 + within;
    default:
        return corner;
    }
}

/* Numbers the elements in the order of their first use. `sequence` is NULL for 0, 1, 2 and so on. */
static bool list_corners(Primitive *primitive, Mode mode, const Accessor *sequence) {
    Gltf *gltf = primitive->gltf;
    DraftMesh *mesh = &primitive->mesh;
    size_t length = sequence ? sequence->count : primitive->element_count;
    mesh->index_count = corner_count(mode, length);
    if (mesh->index_count < length)
        draft_warn(gltf->reader->draft, "vertices that make no whole triangle or line were left out");
    uint32_t *indices = ARENA_NEW(&primitive->arena, uint32_t, mesh->index_count);
    mesh->indices = indices;
    primitive->elements = ARENA_NEW(&primitive->arena, uint32_t, MIN(length, primitive->element_count));
    if (gltf->vertex_numbers.count < primitive->element_count) {
        ARRAY_FREE(gltf->vertex_numbers);
        gltf->vertex_numbers.items = memory_zeroed(primitive->element_count, sizeof(uint32_t));
        gltf->vertex_numbers.count = primitive->element_count;
    }
    uint32_t *numbers = gltf->vertex_numbers.items; /* each is one too high, so that 0 is none */
    for (size_t corner = 0; corner < mesh->index_count; corner++) {
        size_t position = position_of(mode, corner, length);
        uint32_t element = sequence ? accessor_index(sequence, position) : (uint32_t)position;
        if (element >= primitive->element_count)
            return READER_FAIL(gltf->reader, "a mesh has the index %u, and only %u vertices", element,
                               primitive->element_count);
        if (!numbers[element]) {
            primitive->elements[mesh->vertex_count] = element;
            numbers[element] = ++mesh->vertex_count;
        }
        indices[corner] = numbers[element] - 1;
    }
    for (uint32_t vertex = 0; vertex < mesh->vertex_count; vertex++)
        numbers[primitive->elements[vertex]] = 0;
    return true;
}

bool primitive_open(Gltf *gltf, const cJSON *json, Primitive *primitive) {
    *primitive = (Primitive){.gltf = gltf, .json = json};
    uint32_t mode = json_member(json, "mode") ? json_index(json, "mode") : MODE_TRIANGLES;
    if (mode > MODE_TRIANGLE_FAN)
        return READER_FAIL(gltf->reader, "a primitive's mode is not one of 0 to 6");
    Accessor draco_sequence;
    const Accessor *sequence = NULL;
    if (draco_extension(primitive)) {
        if (!open_draco(primitive, &draco_sequence))
            return false;
        sequence = draco_sequence.count ? &draco_sequence : NULL;
        mode = sequence ? MODE_TRIANGLES : MODE_POINTS;
    } else if (!gltf_find_accessor(gltf, json, "indices", 0, 1, &sequence)) {
        return false;
    }
    const Accessor *positions = NULL;
    if (!primitive_attribute(primitive, "POSITION", 3, &positions))
        return false;
    if (!positions) {
        draft_warn(gltf->reader->draft, "a primitive without positions was left out");
        return true;
    }
    primitive->element_count = positions->count;
    primitive->mesh.topology = mode == MODE_POINTS     ? TOPOLOGY_POINTS
                               : mode < MODE_TRIANGLES ? TOPOLOGY_LINES
                                                       : TOPOLOGY_TRIANGLES;
    return list_corners(primitive, mode, sequence);
}

void primitive_close(Primitive *primitive) {
    draco_free(primitive->draco);
    arena_free(&primitive->arena);
}
