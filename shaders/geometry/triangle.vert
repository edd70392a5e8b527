// Projects the vertices of render/geometry/batch.h, which are in view space and already cut by the clip planes.

#include "lib/color.glsl"
#include "lib/ids.glsl"
#include "lib/lighting.glsl"
#include "lib/projection.glsl"

layout(location = 0) in vec4 position_nearest;
layout(location = 1) in vec4 normal_lift;
layout(location = 2) in uvec2 id_triangle;
layout(location = 3) in vec4 vertex_color;
layout(location = 4) in vec2 vertex_uv;

flat out uvec2 identity;
flat out vec2 depth_limits; // stored depths, one of which is that of the triangle's nearest point
#if WITH_NORMAL
out vec3 normal;
#elif WITH_LIGHT
out vec4 light;
#endif
#if PAINTED
out vec4 color;
out vec2 uv;
#endif
invariant gl_Position;

// As in render/geometry/plot.c.
const float LIFT_STEP = 1.0 / 1048576.0; // of the depth: a little more than rounding can change it
const float LONGEST_STEP = 3e-5;         // so that faces a millimetre apart never trade places
const float FACE_LIFTS = 15.0;           // those above are for caps

// The stored depth, lifted towards the viewer, times the divisor.
float lifted(float depth) {
    float faces = min(normal_lift.w, FACE_LIFTS);
    float share = faces * min(LIFT_STEP, LONGEST_STEP / max(abs(depth), 1e-20)) + (normal_lift.w - faces) * LIFT_STEP;
    return lens_clip_z(depth) * (lens.perspective > 0.0 ? 1.0 + share : 1.0 - share);
}

void main() {
    vec4 clip = lens_clip(position_nearest.xyz);
    gl_Position = id_triangle.x == 0u ? vec4(2.0, 2.0, 2.0, 1.0) : vec4(clip.xy, lifted(position_nearest.z), clip.w);
    identity = id_triangle;
    float nearest = lifted(position_nearest.w) / lens_divisor(position_nearest.w);
    depth_limits = lens.perspective > 0.0 ? vec2(0.0, nearest) : vec2(nearest, 2.0);
#if WITH_NORMAL
    normal = normal_lift.xyz;
#elif WITH_LIGHT
    light = open_light(surface_make(position_nearest.xyz, normal_lift.xyz, identity_unpack(identity).finish));
#endif
#if PAINTED
    color = vec4(srgb_to_linear(vertex_color.rgb), vertex_color.a);
    uv = vertex_uv;
#endif
}
