// Thin lines where parts meet, where a surface folds, and where it passes in front of another.
// Red is how much darker the line makes the sample.

#include "lib/projection.glsl"
#include "lib/setting.glsl"

uniform sampler2D depth, normal, part;
uniform float strength, angle;
out vec4 result;

// Detail no wider than a line is mostly noise from sampling, and a full line would bring it out.
const float SLIVER = 0.2;

float depth_at(ivec2 at) {
    return texelFetch(depth, lens_clamp(at), 0).r;
}

float part_at(ivec2 at) {
    return texelFetch(part, lens_clamp(at), 0).r;
}

vec3 normal_at(ivec2 at) {
    return texelFetch(normal, lens_clamp(at), 0).xyz * 2.0 - 1.0;
}

// 1 if the neighbour lies behind, or is nothing, -1 if in front, and 0 if the surface goes on to it.
float step_to(float own, float other, float opposite, float tolerance) {
    float slope = opposite > 0.0 ? abs(own - opposite) : 0.0;
    float stepped = abs(other - own) > tolerance + 2.0 * slope ? sign(other - own) : 0.0;
    return other > 0.0 ? stepped : 1.0;
}

// It sets in a little before `angle`, and never on a flat face.
float fold_between(vec3 one, vec3 other) {
    float limit = 1.0 - cos(radians(angle));
    float turn = 0.5 * dot(one - other, one - other);
    return clamp((turn - limit) / min(0.2, 1.2 * limit) + 0.25, 0.0, 1.0);
}

// A step is drawn on its nearer side, and a seam or fold on its first, so that every line is one stride wide.
float edge_along(ivec2 at, ivec2 stride, float own, float own_part, vec3 facing, float tolerance) {
    float before = depth_at(at - stride), after = depth_at(at + stride);
    vec2 steps = vec2(step_to(own, before, after, tolerance), step_to(own, after, before, tolerance));
    vec3 parts = vec3(part_at(at - stride), part_at(at + stride), part_at(at + 2 * stride));

    float seam = parts.y == own_part ? 0.0 : parts.x == own_part && parts.z == parts.y ? 0.85 : parts.x == parts.z ? SLIVER : 0.5;
    float lasting = fold_between(normal_at(at - stride), normal_at(at + 2 * stride));
    float fold = 0.6 * fold_between(facing, normal_at(at + stride)) * mix(SLIVER, 1.0, lasting);
    bool thin = (steps.x > 0.0 || parts.x != own_part) && (steps.y > 0.0 || parts.y != own_part);
    return max(max(steps.x, steps.y) * (thin ? SLIVER : 1.0), steps.y != 0.0 ? 0.0 : max(seam, fold));
}

void main() {
    ivec2 at = ivec2(gl_FragCoord.xy);
    float own = depth_at(at), own_part = part_at(at);
    vec3 facing = normal_at(at);
    int stride = clamp(int(0.8 * setting.density + 0.5), 1, REACH / 2);
    float tolerance = 4.0 * float(stride) * lens_sample_size(own) + 1e-5 * own;
    float edge = max(edge_along(at, ivec2(stride, 0), own, own_part, facing, tolerance),
                     edge_along(at, ivec2(0, stride), own, own_part, facing, tolerance));
    result = vec4(own > 0.0 ? 0.58 * strength * edge : 0.0);
}
