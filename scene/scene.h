/* A packed scene, mapped read-only. It is immutable and reference-counted, so any thread may read it.
 *
 * Nodes are stored in tree-index order, and everything here names a node by its position in `nodes`. That
 * equals its tree index unless the file brought indices with gaps.
 *
 * Geometry is stored once:   piece → levels of detail → patches → vertices and primitives
 * and placed by a tree:      sector → child sectors, or clusters → items, each one piece of one node */
#pragma once

#include "scene/base/error.h"
#include "scene/base/hash.h"
#include "scene/index_set.h"
#include "scene/model.h"

enum {
    PATCH_MAX_VERTICES = 128,
    PATCH_MAX_PRIMITIVES = 128,
    PATCH_PADDING = 64, /* bytes that may be read past the end of any patch's data */
    CLUSTER_MAX_ITEMS = 16,
    SECTOR_MAX_CHILDREN = 8,
    SECTOR_MAX_DEPTH = 32, /* steps down from the root */
    PIECE_MAX_LEVELS = 6
};

/* A run of elements in another of the scene's arrays. */
typedef struct Span {
    uint32_t first, count;
} Span;

/* A box in single precision, rounded outwards. */
typedef struct Extent {
    float center[3], half[3];
} Extent;

typedef struct SceneNode {
    uint32_t tree_index;
    uint32_t parent;       /* NO_INDEX for the root */
    uint32_t subtree_size; /* in nodes, itself included */
    uint32_t first_item;   /* its own items are node_items[first_item .. the next node's first_item) */
    uint64_t name;         /* offsets into `strings`; 0 is the empty string */
    uint64_t properties;   /* the text of a JSON object, or empty */
    Box bounds;            /* of its subtree's vertices; empty when it has none */
} SceneNode;

typedef enum PieceFlags {
    PIECE_HAS_UVS = 1,
    PIECE_HAS_COLORS = 2,
    /* Its mesh is closed and wound counter-clockwise seen from outside, so from outside no back face shows.
     */
    PIECE_CLOSED = 4
} PieceFlags;

/* A few primitives with their own vertices. Its data lies at `offset` in `geometry`, aligned to 4 bytes:
 * see PatchData. */
typedef struct ScenePatch {
    Extent extent;   /* in the mesh's space */
    uint32_t offset; /* in units of 4 bytes */
    uint16_t vertex_count, primitive_count;
} ScenePatch;

typedef struct SceneLevel {
    float error; /* how far it strays from level 0, in the mesh's units; grows with the level */
    Span patches;
} SceneLevel;

/* A small mesh, or a compact part of a large one. The pieces of a mesh share its space, whose origin is near
 * its centre, and meet without cracks at any mix of levels. */
typedef struct ScenePiece {
    Extent mesh_extent; /* of the whole mesh, in its space */
    uint16_t topology;  /* Topology */
    uint16_t flags;     /* PieceFlags */
    uint32_t level_count;
    SceneLevel levels[PIECE_MAX_LEVELS]; /* level 0 is the file's geometry */
} ScenePiece;

typedef enum ItemFlags {
    /* Part of a closed surface, alone or with the node's other meshes: a cut through it gets a cap. */
    ITEM_SOLID = 1,
    ITEM_GLASS = 2,  /* its material blends, and it is not wholly opaque */
    ITEM_WIRE = 4,   /* lines or points */
    ITEM_PAINTED = 8 /* it has a texture, vertex colours or a mask */
} ItemFlags;

/* One piece, placed for one node. */
typedef struct SceneItem {
    Vec3 origin;      /* where the mesh's origin lies in the model */
    float axis[3][3]; /* and where its axes point */
    float scale;      /* at least the most that `axis` stretches any length */
    uint32_t node, piece, material;
    uint32_t flags; /* ItemFlags */
} SceneItem;

/* Up to CLUSTER_MAX_ITEMS items that lie close together, largest first. */
typedef struct SceneCluster {
    Extent extent; /* from its sector's origin */
    Span items;
    Span nodes;     /* in `ranges`: exactly the nodes of its items */
    uint32_t flags; /* the ItemFlags of all its items, joined */
} SceneCluster;

/* Sector 0 is the root; an empty scene has just that. A sector has children or clusters, never both, and
 * children come after their parent. */
typedef struct SceneSector {
    Box bounds;         /* of all below it. Its centre is the sector's origin */
    uint64_t triangles; /* in all below it */
    uint32_t parent;    /* NO_INDEX for the root */
    uint32_t flags;     /* the ItemFlags of all below it, joined */
    Span children, clusters;
    Span nodes; /* in `ranges`: exactly the nodes with an item below it */
} SceneSector;

typedef struct SceneTexture {
    uint32_t width, height;
    uint64_t first_texel; /* in `texels`; top row first */
} SceneTexture;

typedef struct SceneCamera {
    uint64_t name, node_name; /* offsets into `strings` */
    Camera camera;
} SceneCamera;

typedef struct Scene {
    Hash revision;
    UpAxis up; /* UP_Y or UP_Z */
    double metres_per_unit;
    uint64_t triangles; /* counting every placed instance */
    /* What a default camera frames: the root's bounds without small strays far from the bulk of the model. */
    Box focus;

    const SceneNode *nodes;
    const uint32_t *node_items; /* every item once, in node order */
    const SceneSector *sectors;
    const SceneCluster *clusters;
    const SceneItem *items;       /* in cluster order */
    const Extent *item_extents;   /* beside `items`, each from its sector's origin */
    const uint32_t *item_sectors; /* beside `items` */
    const IndexRange *ranges;
    const ScenePiece *pieces;
    const ScenePatch *patches;
    const uint8_t *geometry;
    const Material *materials;
    const SceneTexture *textures;
    const Color *texels;
    const SceneCamera *cameras; /* in the model's space */
    const Light *lights;        /* in the model's space */
    const uint64_t *warnings;   /* offsets into `strings` */
    const char *strings;        /* valid UTF-8 */
    uint32_t node_count, sector_count, cluster_count, item_count, piece_count, patch_count;
    uint32_t material_count, texture_count, camera_count, light_count, warning_count;
    size_t geometry_size, file_size;
} Scene;

/* A patch's arrays, in the order in which they are stored. */
typedef struct PatchData {
    const float *x, *y, *z;
    const int8_t (*normals)[4]; /* x, y and z scaled to 127, and a spare byte; zero for lines and points */
    const float (*uvs)[2];      /* or NULL */
    const Color *colors;        /* or NULL */
    /* The first, second and third vertex of each primitive. A line repeats its second, a point its first. */
    const uint8_t *corners[3];
} PatchData;

/* Maps a packed file, with one reference. The file may be unlinked afterwards. One of another version, or a
 * damaged one, is ERROR_STALE_PACK. */
const Scene *scene_open(const char *path, Error *error);
const Scene *scene_retain(const Scene *scene);
/* Null-safe. */
void scene_release(const Scene *scene);
/* Gives the mapped geometry's memory back to the system. It is read in again on demand, so readers may go on.
 */
void scene_evict_geometry(const Scene *scene);

/* The node with that tree index, or NO_INDEX. */
uint32_t scene_find_node(const Scene *scene, uint32_t tree_index);
/* The first node whose tree index is at least that; node_count when there is none. */
uint32_t scene_node_from(const Scene *scene, uint32_t tree_index);
/* The items of the nodes in a range, as a span of `node_items`. */
Span scene_items_of(const Scene *scene, IndexRange nodes);
/* In the model's space. */
Box scene_item_bounds(const Scene *scene, uint32_t item);

static inline const char *scene_node_name(const Scene *scene, uint32_t node) {
    return scene->strings + scene->nodes[node].name;
}

static inline IndexSet scene_index_set(const Scene *scene, Span nodes) {
    return (IndexSet){scene->ranges + nodes.first, nodes.count};
}

/* From the mesh's space to the model's. */
static inline Affine scene_item_transform(const SceneItem *item) {
    return (Affine){
        {vec3_from_floats(item->axis[0]), vec3_from_floats(item->axis[1]), vec3_from_floats(item->axis[2])},
        item->origin};
}

static inline PatchData scene_patch_data(const Scene *scene, const ScenePiece *piece,
                                         const ScenePatch *patch) {
    size_t count = patch->vertex_count;
    const float *x = (const float *)scene->geometry + patch->offset;
    const float *next = x + 4 * count;
    PatchData data = {
        .x = x, .y = x + count, .z = x + 2 * count, .normals = (const int8_t(*)[4])(x + 3 * count)};
    if (piece->flags & PIECE_HAS_UVS) {
        data.uvs = (const float(*)[2])next;
        next += 2 * count;
    }
    if (piece->flags & PIECE_HAS_COLORS) {
        data.colors = (const Color *)next;
        next += count;
    }
    for (size_t corner = 0; corner < 3; corner++)
        data.corners[corner] = (const uint8_t *)next + corner * patch->primitive_count;
    return data;
}
