// Lights the painted surface in linear light, and lays it between the background and the veil.
// The result is sRGB with premultiplied alpha, and layers are blended in sRGB, as a browser would blend them.

#include "lib/color.glsl"
#include "lib/lighting.glsl"
#include "lib/projection.glsl"

uniform sampler2D paint, surface, surface_depth, veil, relief;
uniform usampler2D shadow;
uniform float exposure;
out vec4 result;

// The bits of paint's alpha, as in render/frame/paint.h.
const uint COVERED = 1u, UNLIT = 2u, FOREIGN = 4u;
const float GROUND_SHADOW = 0.3;

float shadow_of(uvec2 shadows, int light) {
    return float((light < 4 ? shadows.x : shadows.y) >> 8 * (light & 3) & 255u) / 255.0;
}

Surface surface_at(ivec2 at, vec3 color) {
    vec4 stored = texelFetch(surface, at, 0);
    uint finish = uint(stored.a * 255.0 + 0.5);
    vec3 position = vec3(0.0);
#if LOCAL_LIGHTS
    position = lens_position(gl_FragCoord.xy, texelFetch(surface_depth, at, 0).r);
#endif
    return Surface(position, normalize(stored.xyz - 0.5), srgb_to_linear(color), float(finish >> 5) / 7.0, float(finish & 31u) / 31.0);
}

vec3 light(Surface lit, float occlusion, uvec2 shadows) {
    vec3 direct = vec3(0.0);
    for (int i = 0; i < LIGHT_COUNT; i++)
        direct += light_direct(lit, setting.lights[i]) * (1.0 - shadow_of(shadows, i));
    return exposure * (light_ambient(lit) * (1.0 - 0.9 * occlusion) + direct * (1.0 - 0.7 * occlusion));
}

// The background, under the ground's shadow.
vec4 backdrop(uvec2 shadows) {
    float darkest = 0.0;
    for (int i = 0; i < LIGHT_COUNT; i++)
        darkest = max(darkest, shadow_of(shadows, i));
    return mix(setting.background, vec4(0.0, 0.0, 0.0, 1.0), GROUND_SHADOW * darkest);
}

void main() {
    ivec2 at = ivec2(gl_FragCoord.xy);
    vec4 painted = texelFetch(paint, at, 0);
    uint flags = uint(painted.a * 255.0 + 0.5);
    vec2 occlusion_edge = vec2(0.0);
    uvec2 shadows = uvec2(0u);
#if HAS_relief
    occlusion_edge = (flags & FOREIGN) == 0u ? texelFetch(relief, at, 0).rg : vec2(0.0);
#endif
#if HAS_shadow
    shadows = (flags & FOREIGN) == 0u ? texelFetch(shadow, at, 0).xy : uvec2(0u);
#endif
    vec3 color = tone_map(light(surface_at(at, painted.rgb), occlusion_edge.x, shadows) * (1.0 - occlusion_edge.y));
    color = (flags & UNLIT) == 0u ? linear_to_srgb(color) : painted.rgb;

    vec4 over = texelFetch(veil, at, 0);
    result = over + (1.0 - over.a) * ((flags & COVERED) == 0u ? backdrop(shadows) : vec4(color, 1.0));
}
