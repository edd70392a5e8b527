/* Vectors, boxes, planes and affine maps in double precision, which site coordinates need. */
#pragma once

#include <math.h>
#include <stdbool.h>

typedef union Vec3 {
    struct {
        double x, y, z;
    };
    double at[3];
} Vec3;

/* Empty when min exceeds max. */
typedef struct Box {
    Vec3 min, max;
} Box;

/* The points p with dot(normal, p) == offset. `normal` has unit length. */
typedef struct Plane {
    Vec3 normal;
    double offset;
} Plane;

/* Maps p to axis[0] * p.x + axis[1] * p.y + axis[2] * p.z + origin. */
typedef struct Affine {
    Vec3 axis[3], origin;
} Affine;

static inline Vec3 vec3(double x, double y, double z) {
    return (Vec3){{x, y, z}};
}
static inline Vec3 vec3_from_floats(const float v[3]) {
    return vec3(v[0], v[1], v[2]);
}
static inline Vec3 vec3_add(Vec3 a, Vec3 b) {
    return vec3(a.x + b.x, a.y + b.y, a.z + b.z);
}
static inline Vec3 vec3_sub(Vec3 a, Vec3 b) {
    return vec3(a.x - b.x, a.y - b.y, a.z - b.z);
}
static inline Vec3 vec3_scale(Vec3 v, double factor) {
    return vec3(v.x * factor, v.y * factor, v.z * factor);
}
static inline Vec3 vec3_add_scaled(Vec3 a, Vec3 b, double factor) {
    return vec3_add(a, vec3_scale(b, factor));
}
static inline double vec3_dot(Vec3 a, Vec3 b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}
static inline Vec3 vec3_cross(Vec3 a, Vec3 b) {
    return vec3(a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x);
}
static inline Vec3 vec3_abs(Vec3 v) {
    return vec3(fabs(v.x), fabs(v.y), fabs(v.z));
}
static inline double vec3_length(Vec3 v) {
    return sqrt(vec3_dot(v, v));
}
/* The zero vector stays zero. */
static inline Vec3 vec3_normalize(Vec3 v) {
    double length = vec3_length(v);
    return length > 0 ? vec3_scale(v, 1 / length) : v;
}
/* Some unit vector at right angles to `v`. */
Vec3 vec3_perpendicular(Vec3 v);

static inline Box box_empty(void) {
    return (Box){vec3(INFINITY, INFINITY, INFINITY), vec3(-INFINITY, -INFINITY, -INFINITY)};
}
static inline bool box_is_empty(Box box) {
    return !(box.min.x <= box.max.x && box.min.y <= box.max.y && box.min.z <= box.max.z);
}
static inline Box box_union(Box a, Box b) {
    for (int i = 0; i < 3; i++) {
        a.min.at[i] = b.min.at[i] < a.min.at[i] ? b.min.at[i] : a.min.at[i];
        a.max.at[i] = b.max.at[i] > a.max.at[i] ? b.max.at[i] : a.max.at[i];
    }
    return a;
}
static inline Box box_add_point(Box box, Vec3 point) {
    return box_union(box, (Box){point, point});
}
static inline Vec3 box_center(Box box) {
    return vec3_scale(vec3_add(box.min, box.max), 0.5);
}
static inline Vec3 box_size(Box box) {
    return vec3_sub(box.max, box.min);
}
/* Bits 0 to 2 of `corner` choose the maximum along x, y and z. */
static inline Vec3 box_corner(Box box, int corner) {
    return vec3(corner & 1 ? box.max.x : box.min.x, corner & 2 ? box.max.y : box.min.y,
                corner & 4 ? box.max.z : box.min.z);
}
Box box_intersection(Box a, Box b);
bool box_contains(Box outer, Box inner);
/* The box round the mapped box. An empty box stays empty. */
Box box_transform(Box box, const Affine *map);

/* Positive on the side that the normal points to. */
static inline double plane_distance(Plane plane, Vec3 point) {
    return vec3_dot(plane.normal, point) - plane.offset;
}

static inline Affine affine_translation(Vec3 offset) {
    return (Affine){{vec3(1, 0, 0), vec3(0, 1, 0), vec3(0, 0, 1)}, offset};
}
static inline Affine affine_identity(void) {
    return affine_translation(vec3(0, 0, 0));
}
static inline Vec3 affine_vector(const Affine *map, Vec3 v) {
    return vec3_add_scaled(vec3_add_scaled(vec3_scale(map->axis[0], v.x), map->axis[1], v.y), map->axis[2],
                           v.z);
}
static inline Vec3 affine_point(const Affine *map, Vec3 p) {
    return vec3_add(affine_vector(map, p), map->origin);
}
/* Negative for a map that mirrors. */
static inline double affine_determinant(const Affine *map) {
    return vec3_dot(map->axis[0], vec3_cross(map->axis[1], map->axis[2]));
}
/* The map that applies `inner`, then `outer`. */
Affine affine_multiply(const Affine *outer, const Affine *inner);
/* Returns false for a singular map. */
bool affine_invert(const Affine *map, Affine *inverse);
/* Right-handed, about an axis through the origin. */
Affine affine_rotation(Vec3 axis, double radians);
/* Scales, rotates by the quaternion (x, y, z, w), then translates. */
Affine affine_from_parts(Vec3 translation, const double rotation[4], Vec3 scale);
/* From a column-major 4 by 4 matrix, whose last row is ignored. */
Affine affine_from_matrix(const double matrix[16]);
