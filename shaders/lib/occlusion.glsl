// Occlusion is worked out at half the size, for the samples whose place in the whole picture is even. Its targets hold
// the depth in red and the occlusion in green, so that one fetch gives both.

#include "lib/projection.glsl"
#include "lib/setting.glsl"

// The sample of the frame that one of a half-size target stands for.
ivec2 half_to_full(ivec2 at) {
    return 2 * at + (setting.origin & 1);
}

vec2 half_fetch(sampler2D source, ivec2 at) {
    return texelFetch(source, clamp(at, ivec2(0), max(ivec2(lens.size) / 2 - 1, 0)), 0).rg;
}

// Interpolates among the four nearest, favouring those on the sample's own surface.
float occlusion_at(sampler2D source, ivec2 at, float depth) {
    at -= setting.origin & 1;
    float per_tolerance = 1.0 / (2.0 * lens_sample_size(depth) + 1e-4 * depth + 1e-30);
    vec2 sum = vec2(0.0, 1e-12);
    for (int i = 0; i < 4; i++) {
        ivec2 corner = ivec2(i & 1, i >> 1);
        vec2 both = half_fetch(source, (at >> 1) + corner);
        vec2 shares = mix(vec2(1 - corner), vec2(0.5), vec2(at & 1));
        float apart = min(abs(both.r - depth) * per_tolerance, 1e3);
        sum += vec2(both.g, 1.0) * (shares.x * shares.y + 0.01) / (1.0 + apart * apart);
    }
    return sum.x / sum.y;
}
