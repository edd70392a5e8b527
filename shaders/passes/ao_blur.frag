// Averages occlusion over four samples of a row, or with DOWN of a column, as far as they lie on one surface.

#include "lib/occlusion.glsl"

uniform sampler2D source;
out vec2 result;

void main() {
    ivec2 at = ivec2(gl_FragCoord.xy);
    vec2 own = texelFetch(source, at, 0).rg;
    float tolerance = 6.0 * lens_sample_size(own.r) + 1e-4 * own.r;
    vec2 sum = vec2(own.g, 1.0);
    for (int i = 1; i <= 2; i++) {
        ivec2 stride = DOWN == 1 ? ivec2(0, i) : ivec2(i, 0);
        vec2 before = half_fetch(source, at - stride), after = half_fetch(source, at + stride);
        vec2 depths = vec2(before.r, after.r);
        // On a steep plane both neighbours are far off, but in line.
        vec2 apart = min(abs(depths - own.r) / float(i), abs(before.r + after.r - 2.0 * own.r));
        vec2 weights = vec2(lessThan(apart, vec2(tolerance))) * sign(depths) / float(i);
        sum += vec2(dot(weights, vec2(before.g, after.g)), weights.x + weights.y);
    }
    result = own.r > 0.0 ? vec2(own.r, sum.x / sum.y) : vec2(0.0);
}
