// Thin lines where parts meet, where a surface folds, and where it passes in front of another.
// Red is how much darker the line makes the sample.

#include "lib/setting.glsl"
#include "lib/surface.glsl"

uniform sampler2D surface;
uniform float strength, angle;
out vec4 result;

// Detail no wider than a line is mostly noise from sampling, and a full line would bring it out.
const float SLIVER = 0.2;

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
float edge_along(ivec2 at, ivec2 stride, Sample own, float tolerance) {
    Sample before = sample_at(surface, at - stride);
    Sample after = sample_at(surface, at + stride);
    Sample beyond = sample_at(surface, at + 2 * stride);
    vec2 steps = vec2(step_to(own.depth, before.depth, after.depth, tolerance), step_to(own.depth, after.depth, before.depth, tolerance));

    bool clear_seam = before.part == own.part && beyond.part == after.part;
    float seam = after.part == own.part ? 0.0 : clear_seam ? 0.85 : before.part == beyond.part ? SLIVER : 0.5;
    float fold = 0.6 * fold_between(own.normal, after.normal) * mix(SLIVER, 1.0, fold_between(before.normal, beyond.normal));
    bool thin = (steps.x > 0.0 || before.part != own.part) && (steps.y > 0.0 || after.part != own.part);
    return max(max(steps.x, steps.y) * (thin ? SLIVER : 1.0), steps.y != 0.0 ? 0.0 : max(seam, fold));
}

void main() {
    ivec2 at = ivec2(gl_FragCoord.xy);
    Sample own = sample_at(surface, at);
    int stride = clamp(int(0.8 * setting.density + 0.5), 1, REACH / 2);
    float tolerance = 4.0 * float(stride) * lens_sample_size(own.depth) + 1e-5 * own.depth;
    float edge = max(edge_along(at, ivec2(stride, 0), own, tolerance), edge_along(at, ivec2(0, stride), own, tolerance));
    result = vec4(own.depth > 0.0 ? 0.58 * strength * edge : 0.0);
}
