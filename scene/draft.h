/* A model in memory, as an importer or the demo plant describes it to the scene builder.
 *
 *     draft_create → draft_add_* and draft_place, in any order → scene_build → draft_destroy
 *
 * Everything passed in is copied. Each draft_add_* returns a handle, counting from 0. The first broken limit
 * or invalid input (an index out of range, a coordinate that is not finite) is kept as the draft's error, and
 * from then on calls do nothing and return 0: long loops should poll draft_ok. */
#pragma once

#include "scene/base/error.h"
#include "scene/base/memory.h"
#include "scene/import_limits.h"
#include "scene/model.h"

/* The node that every draft starts with: tree index 0, the whole model. */
enum {
    DRAFT_ROOT = 0
};

typedef struct DraftNodeDesc {
    uint32_t parent;         /* children are numbered in the order in which they were added */
    const char *name;        /* may be NULL; bytes that are not UTF-8 are read as Windows-1252 */
    const char *properties;  /* the text of a JSON object, or NULL */
    const Affine *transform; /* to the parent's space; NULL is none */
    uint32_t
        tree_index; /* 0: number depth first. Either all nodes state one, children of the root, or none */
} DraftNodeDesc;

typedef struct DraftMesh {
    Topology topology;
    uint32_t vertex_count;
    const float *positions;  /* three a vertex */
    const float *normals;    /* three a vertex; NULL makes them by crease angle */
    const float *uvs;        /* two a vertex, (0, 0) at the image's top left; or NULL */
    const Color *colors;     /* one a vertex, or NULL */
    const uint32_t *indices; /* NULL takes the vertices in order */
    size_t index_count;
} DraftMesh;

/* The vertices of one triangle, line or point. */
static inline size_t topology_corners(Topology topology) {
    return topology == TOPOLOGY_TRIANGLES ? 3 : topology == TOPOLOGY_LINES ? 2 : 1;
}

/* Its whole triangles, lines or points. */
static inline size_t draft_mesh_primitives(const DraftMesh *mesh) {
    return (mesh->indices ? mesh->index_count : mesh->vertex_count) / topology_corners(mesh->topology);
}

typedef struct DraftPlacement {
    uint32_t node, mesh;
    uint32_t material;       /* NO_INDEX is material_default() */
    const Affine *transform; /* to the node's space; NULL is none. May be singular */
} DraftPlacement;

typedef struct DraftTexture {
    uint32_t width, height;
    const Color *pixels; /* top row first */
} DraftTexture;

typedef struct DraftCamera {
    const char *name;
    uint32_t node;
    Camera camera; /* in the node's space */
} DraftCamera;

typedef struct DraftLight {
    uint32_t node;
    Light light; /* in the node's space */
} DraftLight;

/* Read the arrays freely; change them only through the functions below. */
typedef struct Draft {
    UpAxis up;              /* set by the importer; UP_Y at first */
    double metres_per_unit; /* set by the importer; 1 at first */
    ARRAY(DraftNodeDesc) nodes;
    ARRAY(DraftMesh) meshes;
    ARRAY(Material) materials;
    ARRAY(DraftTexture) textures;
    ARRAY(DraftPlacement) placements;
    ARRAY(DraftCamera) cameras;
    ARRAY(DraftLight) lights;
    ARRAY(const char *) warnings;
    uint64_t triangles;  /* placed so far */
    ImportLimits limits; /* with the defaults filled in */
    struct DraftState *state;
} Draft;

/* `limits` may be NULL. */
Draft *draft_create(const ImportLimits *limits);
/* Null-safe. */
void draft_destroy(Draft *draft);
/* Returns false, and fills `error`, once a call has failed. */
bool draft_ok(const Draft *draft, Error *error);

uint32_t draft_add_node(Draft *draft, const DraftNodeDesc *node);
/* Equal meshes get a handle each but share their arrays, and the placements of all name the first. */
uint32_t draft_add_mesh(Draft *draft, const DraftMesh *mesh);
/* Equal materials share one handle. */
uint32_t draft_add_material(Draft *draft, const Material *material);
uint32_t draft_add_texture(Draft *draft, const DraftTexture *texture);
void draft_add_camera(Draft *draft, const DraftCamera *camera);
void draft_add_light(Draft *draft, const DraftLight *light);
/* Shows a mesh as part of a node. A node may have many, and a mesh is stored once however often it is placed.
 */
void draft_place(Draft *draft, const DraftPlacement *placement);
/* Tells the user of something left out or guessed. Repeats are dropped, and a flood is summed up. */
void draft_warn(Draft *draft, const char *format, ...) __attribute__((format(printf, 2, 3)));
