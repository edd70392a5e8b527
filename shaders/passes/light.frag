// The light on each opaque surface, with its occlusion, edges and shadows. Where there is no surface, alpha is the
// darkness of the ground's shadow.

#include "lib/lighting.glsl"
#include "lib/occlusion.glsl"
#include "lib/surface.glsl"

uniform sampler2D surface, occlusion, edges;
uniform usampler2D shadow;
out vec4 result;

const float GROUND_SHADOW = 0.3;

void main() {
    ivec2 at = ivec2(gl_FragCoord.xy);
    Sample own = sample_at(surface, at);
    vec3 position = vec3(0.0);
    float occluded = 0.0, edge = 0.0;
    uvec2 shadows = uvec2(0u);
#if LOCAL_LIGHTS
    position = lens_position(gl_FragCoord.xy, own.depth);
#endif
#if HAS_occlusion
    occluded = occlusion_at(occlusion, at, own.depth);
#endif
#if HAS_edges
    edge = texelFetch(edges, at, 0).r;
#endif
#if HAS_shadow
    shadows = texelFetch(shadow, at, 0).xy;
#endif

    Surface lit = surface_make(position, own.normal, own.finish);
    Shading shading = shading_ambient(lit, (1.0 - 0.9 * occluded) * (1.0 - edge));
    float darkest = 0.0;
    for (int i = 0; i < LIGHT_COUNT; i++) {
        float kept_off = float((i < 4 ? shadows.x : shadows.y) >> 8 * (i & 3) & 255u) / 255.0;
        shading_add(shading, lit, light_at(i), (1.0 - 0.75 * occluded) * (1.0 - edge) * (1.0 - kept_off));
        darkest = max(darkest, kept_off);
    }
    result = own.depth == 0.0 ? vec4(0.0, 0.0, 0.0, GROUND_SHADOW * darkest) : shading_encode(shading);
}
