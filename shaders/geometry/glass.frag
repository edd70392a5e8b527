// Appends each see-through fragment, with the light on it, for render/geometry/glass.c to sort.

#include "lib/fragment.glsl"
#include "lib/lighting.glsl"
#include "lib/projection.glsl"

layout(early_fragment_tests) in;

struct Fragment {
    uint at;
    float depth;
    uint id, light, albedo;
};

layout(std430, binding = 0) buffer Tray {
    uint count;
    Fragment fragments[];
};

uint fragment_light() {
#if WITH_LIGHT
    return packUnorm4x8(light);
#else
    float depth = lens.perspective > 0.0 ? lens.near / fragment_depth() : fragment_depth() * lens.far;
    return packUnorm4x8(open_light(surface_make(lens_position(gl_FragCoord.xy, depth), normal, identity_unpack(identity).finish)));
#endif
}

void main() {
    uint albedo = fragment_albedo();
    uvec2 at = uvec2(gl_FragCoord.xy);
    fragments[atomicAdd(count, 1u)] =
        Fragment(at.y << 16 | at.x, fragment_depth(), identity_unpack(identity).id, fragment_light(), albedo);
}
