/* The Draco decoder, which has only a C++ interface. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct DracoMesh DracoMesh;

typedef struct DracoAttribute {
    const uint8_t *data; /* tightly packed, one element a vertex */
    size_t stride;
    uint32_t components;
    uint32_t type; /* glTF's componentType */
} DracoAttribute;

/* Returns NULL for a damaged stream. */
DracoMesh *draco_decode(const uint8_t *bytes, size_t size);
/* Null-safe. */
void draco_free(DracoMesh *mesh);

uint32_t draco_vertex_count(const DracoMesh *mesh);
/* Three for each triangle; none for a point cloud. */
const uint32_t *draco_indices(const DracoMesh *mesh, size_t *count);
/* Returns false when there is no usable attribute of that id. The data lasts as long as the mesh. */
bool draco_attribute(DracoMesh *mesh, uint32_t id, DracoAttribute *attribute);
