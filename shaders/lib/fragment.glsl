// A fragment of triangle.vert's triangles.

#include "lib/color.glsl"
#include "lib/ids.glsl"

flat in uvec2 identity;
flat in vec2 depth_limits;
#if WITH_NORMAL
in vec3 normal;
#elif WITH_LIGHT
in vec4 light;
#endif
#if PAINTED
in vec4 color;
in vec2 uv;
layout(binding = 0) uniform sampler2D base_color;
layout(location = 0) uniform vec2 mask; // the alpha below which nothing is drawn; the least alpha that is reported
#endif

// Along a sliver, interpolation can run past the triangle's own corners. Occlusion culling relies on it not doing so.
float fragment_depth() {
    return clamp(gl_FragCoord.z, depth_limits.x, depth_limits.y);
}

// Texture times vertex colour, as sRGB bytes. Discards what the material's mask cuts out.
uint fragment_albedo() {
#if PAINTED
    vec4 albedo = texture(base_color, uv) * color;
    if (albedo.a < mask.x)
        discard;
    return packUnorm4x8(vec4(linear_to_srgb(max(albedo.rgb, 0.0)), max(albedo.a, mask.y)));
#else
    return ~0u;
#endif
}
