// Ambient occlusion: how much of the sky above a surface its neighbours in the depth buffer take away.
// The taps turn in a fixed 4 by 4 pattern, which ao_blur.frag averages out exactly.

#include "lib/occlusion.glsl"
#include "lib/surface.glsl"

uniform sampler2D surface;
uniform float radius, strength, samples;
out vec2 result;

const float RADIUS = 0.05; // of the picture's height
const float FLAT = 0.12;    // the sine below which a neighbour counts as lying in the surface
const float GOLDEN_ANGLE = 2.3999632;

// 0 to 15, each once in every 4 by 4 square, with near numbers far apart.
int pattern(ivec2 at) {
    ivec2 mixed = ivec2(at.x ^ at.y, at.y);
    return (mixed.x & 1) << 3 | (mixed.y & 1) << 2 | mixed.x & 2 | mixed.y >> 1 & 1;
}

void main() {
    ivec2 at = half_to_full(ivec2(gl_FragCoord.xy));
    Sample seen = sample_at(surface, at);
    float own = seen.depth;
    vec3 position = lens_position(vec2(at) + 0.5, own);
    float reach = clamp(radius * RADIUS * setting.picture_height, 3.0, float(REACH));
    float per_reach = 1.0 / (reach * lens_sample_size(own) + 1e-30);

    int variant = pattern(at + setting.origin >> 1);
    float angle = (float(variant) + 0.5) * (6.2831853 / 16.0);
    vec2 direction = vec2(cos(angle), sin(angle));
    const mat2 TURN = mat2(cos(GOLDEN_ANGLE), sin(GOLDEN_ANGLE), -sin(GOLDEN_ANGLE), cos(GOLDEN_ANGLE));
    float phase = (float(variant * 7 & 15) + 0.5) / 16.0;
    float sum = 0.0;
    int count = own > 0.0 ? int(samples) : 0;
    for (int i = 0; i < count; i++) {
        float share = (float(i) + phase) / floor(samples);
        ivec2 there = lens_clamp(at + ivec2(round(direction * mix(1.5, reach, share * (0.4 + 0.6 * share)))));
        direction = TURN * direction;
        float other = sample_at(surface, there).depth;
        vec3 offset = (lens_position(vec2(there) + 0.5, other) - position) * per_reach;
        float squared = dot(offset, offset) + 1e-6;
        // Something far in front must cast no halo.
        float closeness = other > 0.0 ? max(1.0 - squared / 6.0, 0.0) : 0.0;
        sum += closeness * max(dot(offset, seen.normal) * inversesqrt(squared) - FLAT, 0.0);
    }
    result = vec2(own, min(sum / floor(samples) * 2.7 * strength, 1.0));
}
