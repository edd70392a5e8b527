/* A draft's mesh made ready for packing: moved next to its origin, welded by position, wound outwards if it
 * is closed, and with a normal at each corner.
 *
 * Every primitive has three corners here: a line repeats its second, and a point its first. */
#pragma once

#include "scene/builder/grouping.h"
#include "scene/draft.h"
#include "scene/scene.h"

typedef struct Point {
    float at[3];
} Point;

typedef struct Normal {
    int8_t at[4];
} Normal;

typedef struct MeshDesc {
    const DraftMesh *source;
    Vec3 stretch;  /* powers of two, by which it is scaled along each axis */
    bool keep_uvs; /* if it has them */
} MeshDesc;

/* What is known of a mesh's surface as a whole. */
typedef struct Closure {
    bool solid; /* it has no rim, and is more than a sheet with two faces */
    /* A hash of the edges that an odd number of triangles share. When those of several meshes cancel under
     * exclusive or, the meshes close one another. */
    uint64_t rim;
} Closure;

typedef struct Mesh {
    MeshDesc desc;
    Vec3 origin;    /* in the source's space, before the stretch */
    Box bounds;     /* of `points` */
    uint32_t flags; /* PieceFlags */
    Closure closure;
    bool flipped;     /* each triangle's last two corners have changed places */
    bool translucent; /* some vertex colour is */
    uint32_t primitive_count, point_count;
    Point *points;     /* distinct, and all in use */
    uint32_t *corners; /* the point of each */
    Normal *normals;   /* of each corner, on the side that its winding faces; zero for lines and points */
} Mesh;

/* The source must have a primitive. */
Mesh mesh_prepare(const MeshDesc *desc);
void mesh_free(Mesh *mesh);

/* The source's vertex at a corner. */
uint32_t mesh_source_vertex(const Mesh *mesh, size_t corner);

/* Numbers the sets of primitives that hang together by their points. Returns each primitive's, to be freed.
 */
uint32_t *components_label(const uint32_t *corners, size_t primitives, uint32_t points, uint32_t *count);

static inline Vec3 point_vector(Point point) {
    return vec3_from_floats(point.at);
}

static inline Point point_from(Vec3 v) {
    return (Point){{(float)v.x, (float)v.y, (float)v.z}};
}

static inline Vec3 mesh_corner_position(const Mesh *mesh, size_t corner) {
    return point_vector(mesh->points[mesh->corners[corner]]);
}

static inline bool triangle_repeats_corner(const uint32_t corners[3]) {
    return corners[0] == corners[1] || corners[1] == corners[2] || corners[2] == corners[0];
}

/* At right angles to the triangle, and as long as twice its area. */
static inline Vec3 triangle_cross(const Point *points, const uint32_t corners[3]) {
    Vec3 first = point_vector(points[corners[0]]);
    return vec3_cross(vec3_sub(point_vector(points[corners[1]]), first),
                      vec3_sub(point_vector(points[corners[2]]), first));
}

/* Six times the signed volume between a triangle and `apex`. */
static inline double triangle_volume(const Point *points, const uint32_t corners[3], Vec3 apex) {
    return vec3_dot(triangle_cross(points, corners), vec3_sub(point_vector(points[corners[0]]), apex));
}

static inline Box triangle_box(const Point *points, const uint32_t corners[3]) {
    Vec3 first = point_vector(points[corners[0]]);
    return box_add_point(box_add_point((Box){first, first}, point_vector(points[corners[1]])),
                         point_vector(points[corners[2]]));
}
