#include "scene/base/geometry.h"

Vec3 vec3_perpendicular(Vec3 v) {
    Vec3 size = vec3_abs(v);
    Vec3 across = size.x > size.z ? vec3(-v.y, v.x, 0) : vec3(0, -v.z, v.y);
    return vec3_length(across) > 0 ? vec3_normalize(across) : vec3(1, 0, 0);
}

Box box_intersection(Box a, Box b) {
    for (int i = 0; i < 3; i++) {
        a.min.at[i] = fmax(a.min.at[i], b.min.at[i]);
        a.max.at[i] = fmin(a.max.at[i], b.max.at[i]);
    }
    return box_is_empty(a) ? box_empty() : a;
}

bool box_contains(Box outer, Box inner) {
    for (int i = 0; i < 3; i++)
        if (inner.min.at[i] < outer.min.at[i] || inner.max.at[i] > outer.max.at[i])
            return false;
    return true;
}

Box box_transform(Box box, const Affine *map) {
    if (box_is_empty(box))
        return box_empty();
    Vec3 center = affine_point(map, box_center(box));
    Vec3 size = box_size(box);
    Vec3 reach = vec3(0, 0, 0);
    for (int i = 0; i < 3; i++)
        reach = vec3_add_scaled(reach, vec3_abs(map->axis[i]), size.at[i] / 2);
    return (Box){vec3_sub(center, reach), vec3_add(center, reach)};
}

Affine affine_multiply(const Affine *outer, const Affine *inner) {
    return (Affine){{affine_vector(outer, inner->axis[0]), affine_vector(outer, inner->axis[1]),
                     affine_vector(outer, inner->axis[2])},
                    affine_point(outer, inner->origin)};
}

bool affine_invert(const Affine *map, Affine *inverse) {
    double factor = 1 / affine_determinant(map);
    if (!isfinite(factor))
        return false;
    Affine result = {0};
    for (int row = 0; row < 3; row++) {
        Vec3 cofactors = vec3_cross(map->axis[(row + 1) % 3], map->axis[(row + 2) % 3]);
        for (int column = 0; column < 3; column++)
            result.axis[column].at[row] = cofactors.at[column] * factor;
    }
    result.origin = vec3_scale(affine_vector(&result, map->origin), -1);
    *inverse = result;
    return true;
}

Affine affine_rotation(Vec3 axis, double radians) {
    Vec3 v = vec3_scale(vec3_normalize(axis), sin(radians / 2));
    return affine_from_parts(vec3(0, 0, 0), (double[]){v.x, v.y, v.z, cos(radians / 2)}, vec3(1, 1, 1));
}

Affine affine_from_parts(Vec3 translation, const double rotation[4], Vec3 scale) {
    Vec3 v = vec3(rotation[0], rotation[1], rotation[2]);
    double norm = vec3_dot(v, v) + rotation[3] * rotation[3];
    Affine map = affine_translation(translation);
    for (int i = 0; i < 3; i++) {
        Vec3 turn = vec3_scale(vec3_cross(v, map.axis[i]), norm > 0 ? 2 / norm : 0);
        Vec3 turned = vec3_add(vec3_add_scaled(map.axis[i], turn, rotation[3]), vec3_cross(v, turn));
        map.axis[i] = vec3_scale(turned, scale.at[i]);
    }
    return map;
}

Affine affine_from_matrix(const double matrix[16]) {
    const double *m = matrix;
    return (Affine){{vec3(m[0], m[1], m[2]), vec3(m[4], m[5], m[6]), vec3(m[8], m[9], m[10])},
                    vec3(m[12], m[13], m[14])};
}
