// Lights the entries of render/geometry/palette.h.

#include "lib/lighting.glsl"
#include "lib/projection.glsl"

layout(binding = 0) uniform usampler2D normals;
layout(binding = 1) uniform usampler2D places;
layout(binding = 2) uniform usampler2D depths;
out uint light;

void main() {
    ivec2 at = ivec2(gl_FragCoord.xy);
    vec3 position = vec3(0.0);
#if LOCAL_LIGHTS
    uint place = texelFetch(places, at, 0).r, width = uint(lens.size.x);
    position = lens_position(vec2(place % width, place / width) + 0.5, uintBitsToFloat(texelFetch(depths, at, 0).r));
#endif
    uvec4 bytes = uvec4(texelFetch(normals, at, 0).r) >> uvec4(0, 8, 16, 24) & 255u;
    light = packUnorm4x8(open_light(surface_make(position, vec3(bytes.xyz) - 128.0, bytes.w)));
}
