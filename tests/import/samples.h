/* A small file of each kind that the importers read, for tests and for the fuzzers' seeds. */
#pragma once

#include "tests/import/writers.h"

/* A mesh of accessor 0 alone, as a member of a glTF document. */
#define TRIANGLE_MESH "'meshes':[{'primitives':[{'attributes':{'POSITION':0}}]}]"

/* The triangle of writer_triangle in a node named "Träger". */
Bytes sample_triangle_glb(void);
Bytes sample_triangle_gltf(const char *uri, Bytes *binary);
/* That triangle, with `material` and a texture made of `image`, whose coordinates are its x and y (set 0) or
 * twice those (set 1). */
Bytes sample_textured_glb(const char *material, Bytes image);
/* Its second corner is morphed by (4, 0, 0) at weight 0.5, and a joint at z = 7 carries it. */
Bytes sample_posed_glb(void);
/* Twice, at x = 10 and, doubled, at x = 20, ahead of a child named "after". */
Bytes sample_instanced_glb(void);
/* With its third corner replaced by (0, 5, 0), through a sparse accessor. */
Bytes sample_sparse_glb(void);
Bytes sample_meshopt_glb(void);

/* A Reveal sector being written. A zeroed one is empty. */
typedef struct SectorWriter {
    GltfWriter gltf;
    Buffer nodes, meshes;
    int node_count, mesh_count;
} SectorWriter;

/* One shape, in red. `attributes` are names, each followed by its numbers: "_radius 2 _center 0 0 1". */
void sector_add_shape(SectorWriter *sector, const char *type, float tree_index, const char *attributes);
/* A TriangleMesh in blue: for each tree index, the sample triangle at a z of its position in the list. */
void sector_add_triangles(SectorWriter *sector, const float *tree_indices, size_t count);
Bytes sector_finish(SectorWriter *sector);

/* A shape of each type, and what it should come to. */
typedef struct SampleShape {
    const char *type, *attributes;
    double area;
    Box bounds;
} SampleShape;

extern const SampleShape sample_shapes[];
extern const size_t sample_shape_count;

/* All of sample_shapes, with tree indices from 1, and two triangles. */
Bytes sample_sector(void);

/* The object "Pump Ä" with the groups "left side" (two red triangles) and "right" (one green), then "Tank".
 */
extern const char sample_obj[], sample_mtl[];
/* Each holds the sample triangle. */
extern const char sample_stl[], sample_ply[];
Bytes sample_binary_stl(const char *header);
Bytes sample_binary_ply(const char *line_end);
/* In inches. "Pair" holds two of "Wedge & pin", a red triangle from another part, at x = 0 and 10. */
Bytes sample_3mf(bool compressed);
