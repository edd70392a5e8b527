// Averages occlusion over four samples of a row, or with LAST of a column, as far as they lie on one surface.

#include "lib/occlusion.glsl"
#include "lib/projection.glsl"

uniform sampler2D source;
out vec4 result;

void main() {
    ivec2 at = ivec2(gl_FragCoord.xy);
    float own = texelFetch(source, at, 0).r;
    float tolerance = 3.0 * lens_sample_size(own) + 1e-4 * own;
    vec2 sum = vec2(occlusion_unpack(own), 1.0);
    for (int i = 1; i <= 2; i++) {
        ivec2 stride = LAST == 1 ? ivec2(0, i) : ivec2(i, 0);
        vec2 pair = vec2(texelFetch(source, lens_clamp(at - stride), 0).r, texelFetch(source, lens_clamp(at + stride), 0).r);
        // On a steep plane both neighbours are far off, but in line.
        vec2 apart = min(abs(pair - own) / float(i), abs(pair.x + pair.y - 2.0 * own));
        vec2 weights = vec2(lessThan(apart, vec2(tolerance))) * sign(pair) / float(i);
        sum += vec2(dot(weights, vec2(occlusion_unpack(pair.x), occlusion_unpack(pair.y))), weights.x + weights.y);
    }
    float occlusion = sum.x / sum.y;
    result = vec4(LAST == 1 ? occlusion : occlusion_pack(own, occlusion), 0.0, 0.0, 0.0);
}
