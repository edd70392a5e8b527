#include "scene/import/gltf/pose.h"

static void store(float *values, size_t vertex, Vec3 value) {
    for (int i = 0; i < 3; i++)
        values[3 * vertex + i] = (float)value.at[i];
}

static bool add_target(Primitive *primitive, const cJSON *target, const char *name, double weight,
                       float *values) {
    const Accessor *offsets = NULL;
    if (!gltf_find_accessor(primitive->gltf, target, name, primitive->element_count, 3, &offsets))
        return false;
    for (size_t vertex = 0; values && offsets && vertex < primitive->mesh.vertex_count; vertex++) {
        Vec3 offset;
        accessor_read(offsets, primitive->elements[vertex], offset.at, 3);
        store(values, vertex, vec3_add_scaled(vec3_from_floats(values + 3 * vertex), offset, weight));
    }
    return true;
}

static bool morph(const cJSON *weights, Primitive *primitive, float *positions, float *normals) {
    const cJSON *targets = json_member(primitive->json, "targets");
    const cJSON *target = targets ? targets->child : NULL;
    for (const cJSON *weight = weights->child; weight && target;
         weight = weight->next, target = target->next) {
        double amount = weight->valuedouble;
        if (amount != 0 && (!add_target(primitive, target, "POSITION", amount, positions) ||
                            !add_target(primitive, target, "NORMAL", amount, normals)))
            return false;
    }
    return true;
}

/* The weighted sum of the joints that move one vertex. */
typedef struct Blend {
    Affine map;
    double weight;
} Blend;

static bool add_influences(const Pose *pose, Primitive *primitive, const float *joints, const float *weights,
                           Blend *blends) {
    for (size_t i = 0; i < 4 * (size_t)primitive->mesh.vertex_count; i++) {
        if (!(weights[i] > 0))
            continue;
        if (!(joints[i] >= 0 && joints[i] < (float)pose->joint_count))
            return READER_FAIL(primitive->gltf->reader, "a vertex names a joint that its skin lacks");
        const Affine *joint = &pose->joints[(size_t)joints[i]];
        Blend *blend = &blends[i / 4];
        for (int axis = 0; axis < 3; axis++)
            blend->map.axis[axis] = vec3_add_scaled(blend->map.axis[axis], joint->axis[axis], weights[i]);
        blend->map.origin = vec3_add_scaled(blend->map.origin, joint->origin, weights[i]);
        blend->weight += weights[i];
    }
    return true;
}

static bool skin(const Pose *pose, Primitive *primitive, float *positions, float *normals) {
    Blend *blends = ARENA_NEW(&primitive->arena, Blend, primitive->mesh.vertex_count);
    for (int set = 0;; set++) {
        float *joints = NULL;
        float *weights = NULL;
        if (!primitive_floats(primitive, arena_printf(&primitive->arena, "JOINTS_%d", set), 4, &joints) ||
            !primitive_floats(primitive, arena_printf(&primitive->arena, "WEIGHTS_%d", set), 4, &weights))
            return false;
        if (!joints || !weights)
            break;
        if (!add_influences(pose, primitive, joints, weights, blends))
            return false;
    }
    for (size_t vertex = 0; vertex < primitive->mesh.vertex_count; vertex++) {
        const Blend *blend = &blends[vertex];
        if (blend->weight == 0)
            continue;
        Vec3 moved = affine_point(&blend->map, vec3_from_floats(positions + 3 * vertex));
        store(positions, vertex, vec3_scale(moved, 1 / blend->weight));
        if (normals)
            store(normals, vertex,
                  vec3_normalize(affine_vector(&blend->map, vec3_from_floats(normals + 3 * vertex))));
    }
    return true;
}

bool pose_apply(const Pose *pose, Primitive *primitive, float *positions, float *normals) {
    return (!pose->weights || morph(pose->weights, primitive, positions, normals)) &&
           (!pose->joints || skin(pose, primitive, positions, normals));
}
