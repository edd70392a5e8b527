// Thin lines where parts meet, where a surface folds, and where it passes in front of another.
// Red is how much darker the line makes the sample.

#include "lib/projection.glsl"
#include "lib/setting.glsl"

uniform sampler2D depth, normal, part;
uniform float strength, angle;
out vec4 result;

struct Sample {
    float depth;
    uint part;
};

Sample fetch(ivec2 at) {
    at = lens_clamp(at);
    return Sample(texelFetch(depth, at, 0).r, floatBitsToUint(texelFetch(part, at, 0).r));
}

vec3 normal_at(ivec2 at) {
    return texelFetch(normal, lens_clamp(at), 0).xyz * 2.0 - 1.0;
}

// 1 if the neighbour lies behind, or is nothing, -1 if in front, and 0 if the surface goes on to it.
float step_to(Sample own, Sample other, Sample opposite, float tolerance) {
    float gap = other.depth - own.depth;
    float slope = opposite.depth > 0.0 ? abs(own.depth - opposite.depth) : 0.0;
    float stepped = abs(gap) > tolerance + 2.0 * slope ? sign(gap) : 0.0;
    return other.depth > 0.0 ? stepped : 1.0;
}

// A step is drawn on its nearer side, and a seam or fold on its first, so that every line is one stride wide.
float edge_along(ivec2 at, ivec2 stride, Sample own, vec3 facing, float tolerance) {
    Sample before = fetch(at - stride), after = fetch(at + stride);
    vec2 steps = vec2(step_to(own, before, after, tolerance), step_to(own, after, before, tolerance));
    float limit = cos(radians(angle));
    float fold = 0.6 * smoothstep(limit + 0.05, limit - 0.15, dot(facing, normal_at(at + stride)));
    float seam = steps.y != 0.0 ? 0.0 : after.part != own.part ? 0.8 : fold;
    // What is no wider than its lines would turn black.
    bool thin = (steps.x > 0.0 || before.part != own.part) && (steps.y > 0.0 || after.part != own.part);
    return max(max(max(steps.x, steps.y), seam), 0.0) * (thin ? 0.55 : 1.0);
}

void main() {
    ivec2 at = ivec2(gl_FragCoord.xy);
    Sample own = fetch(at);
    vec3 facing = normal_at(at);
    int stride = clamp(int(0.8 * setting.density + 0.5), 1, REACH);
    float tolerance = 4.0 * float(stride) * lens_sample_size(own.depth) + 1e-5 * own.depth;
    float edge = max(edge_along(at, ivec2(stride, 0), own, facing, tolerance), edge_along(at, ivec2(0, stride), own, facing, tolerance));
    result = vec4(own.depth > 0.0 ? 0.55 * strength * edge : 0.0);
}
