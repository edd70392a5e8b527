/* What importers and the renderer both say of a model, apart from its geometry. These structs are stored in
 * the packed file as they are. */
#pragma once

#include <stdint.h>

#include "scene/base/color.h"
#include "scene/base/geometry.h"

#define NO_INDEX UINT32_MAX

typedef enum UpAxis {
    UP_UNKNOWN, /* as a hint: let the format decide */
    UP_Y,
    UP_Z
} UpAxis;

typedef enum Topology {
    TOPOLOGY_TRIANGLES,
    TOPOLOGY_LINES,
    TOPOLOGY_POINTS
} Topology;

typedef enum AlphaMode {
    ALPHA_OPAQUE,
    ALPHA_MASK,
    ALPHA_BLEND
} AlphaMode;

typedef enum TextureWrap {
    WRAP_REPEAT,
    WRAP_CLAMP,
    WRAP_MIRROR
} TextureWrap;

typedef struct Material {
    float color[4];    /* linear RGB, and alpha; multiplies the texture and the vertex colours */
    float emissive[3]; /* linear */
    float metallic, roughness, alpha_cutoff;
    uint32_t alpha_mode; /* AlphaMode */
    uint32_t unlit;
    uint32_t texture; /* base colour, or NO_INDEX. Importers bake texture transforms into the coordinates */
    uint32_t wrap[2]; /* TextureWrap along u and v */
    uint32_t nearest; /* magnify without filtering */
} Material;

/* For geometry that names no material, and to start from. */
static inline Material material_default(void) {
    return (Material){
        .color = {0.6F, 0.6F, 0.6F, 1}, .roughness = 0.6F, .alpha_cutoff = 0.5F, .texture = NO_INDEX};
}

typedef enum LightType {
    LIGHT_DIRECTIONAL,
    LIGHT_POINT,
    LIGHT_SPOT
} LightType;

typedef struct Light {
    Vec3 position, direction; /* `direction` is the way that the light travels */
    float color[3];           /* linear */
    float intensity;
    float range;                    /* 0: no end */
    float inner_angle, outer_angle; /* of a spot, in radians from its axis */
    uint32_t type;                  /* LightType */
    uint32_t casts_shadow;
    uint32_t unused;
} Light;

typedef struct Camera {
    Vec3 position, target, up;
    double fov;         /* vertical, in degrees; for perspective */
    double view_height; /* above 0 makes the camera orthographic */
} Camera;
