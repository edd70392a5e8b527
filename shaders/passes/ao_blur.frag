// Averages occlusion over four samples of a row, or with DOWN of a column, as far as they lie on one surface.

#include "lib/occlusion.glsl"

uniform sampler2D source;
out float result;

void main() {
    ivec2 at = ivec2(gl_FragCoord.xy);
    float own = texelFetch(source, at, 0).r;
    float tolerance = 6.0 * lens_sample_size(own) + 1e-4 * own;
    vec2 sum = vec2(occlusion_unpack(own), 1.0);
    for (int i = 1; i <= 2; i++) {
        ivec2 stride = DOWN == 1 ? ivec2(0, i) : ivec2(i, 0);
        vec2 pair = vec2(half_fetch(source, at - stride), half_fetch(source, at + stride));
        // On a steep plane both neighbours are far off, but in line.
        vec2 apart = min(abs(pair - own) / float(i), abs(pair.x + pair.y - 2.0 * own));
        vec2 weights = vec2(lessThan(apart, vec2(tolerance))) * sign(pair) / float(i);
        sum += vec2(dot(weights, vec2(occlusion_unpack(pair.x), occlusion_unpack(pair.y))), weights.x + weights.y);
    }
    result = occlusion_pack(own, sum.x / sum.y);
}
