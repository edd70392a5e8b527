// Projects the vertices of render/geometry/batch.h, which are in view space and already cut by the clip planes.

#include "lib/color.glsl"
#include "lib/ids.glsl"
#include "lib/projection.glsl"

layout(location = 0) in vec4 position_nearest;
layout(location = 1) in vec4 normal_lift;
layout(location = 2) in uvec2 id_triangle;
layout(location = 3) in vec4 vertex_color;
layout(location = 4) in vec2 vertex_uv;

flat out uvec3 identity;
#if PLANE_NORMALS
out vec3 normal;
#endif
#if PAINTED
out vec4 color;
out vec2 uv;
#endif
invariant gl_Position;

const float LIFT_STEP = 1.0 / 1048576.0; // of the depth: a little more than rounding can change it

void main() {
    float lift = 1.0 + normal_lift.w * (lens.perspective > 0.0 ? LIFT_STEP : -LIFT_STEP);
    vec4 clip = lens_clip(position_nearest.xyz);
    clip.z *= lift;
    gl_Position = id_triangle.x == 0u ? vec4(2.0, 2.0, 2.0, 1.0) : clip;
    float nearest = lift * lens_clip_z(position_nearest.w) / lens_divisor(position_nearest.w);
    identity = identity_pack(Identity(id_triangle.x, id_triangle.y, nearest));
#if PLANE_NORMALS
    normal = normal_lift.xyz;
#endif
#if PAINTED
    color = vec4(srgb_to_linear(vertex_color.rgb), vertex_color.a);
    uv = vertex_uv;
#endif
}
