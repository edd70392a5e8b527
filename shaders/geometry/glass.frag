// Appends each see-through fragment, with the light on it, for render/geometry/glass.c to sort.

#define LOCAL_LIGHTS 1
#include "lib/fragment.glsl"
#include "lib/lighting.glsl"

struct Fragment {
    uint at;
    float depth;
    uint id, light, albedo;
};

layout(std430, binding = 0) buffer Tray {
    uint count;
    Fragment fragments[];
};

const float LIGHT_RANGE = 1.25;

void main() {
    uint albedo = fragment_albedo();
    float stored = fragment_depth();
    float depth = lens.perspective > 0.0 ? lens.near / stored : stored * lens.far;
    Surface white = Surface(lens_position(gl_FragCoord.xy, depth), normal * inversesqrt(dot(normal, normal) + 1e-6), vec3(1.0), 0.0, 0.4);
    vec3 light = light_ambient(white);
    for (int i = 0; i < LIGHT_COUNT; i++)
        light += light_direct(white, setting.lights[i]);

    uvec2 at = uvec2(gl_FragCoord.xy);
    uint shown = packUnorm4x8(vec4(linear_to_srgb(light) / LIGHT_RANGE, 0.0));
    fragments[atomicAdd(count, 1u)] = Fragment(at.y << 16 | at.x, stored, identity_unpack(identity).id, shown, albedo);
}
