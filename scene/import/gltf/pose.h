/* The default pose of a glTF mesh: its morph targets at their weights, then its skin. */
#pragma once

#include "scene/import/gltf/primitive.h"

typedef struct Pose {
    const cJSON *weights; /* of the morph targets, or NULL */
    const Affine *joints; /* from the mesh's space to its node's, for each joint of the skin; or NULL */
    size_t joint_count;
} Pose;

/* Moves a primitive's vertices into the pose. `normals` may be NULL. */
bool pose_apply(const Pose *pose, Primitive *primitive, float *positions, float *normals);
