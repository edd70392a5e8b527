// Reads the `surface` input. A fetch is most of what a pass costs on llvmpipe, so one gives all there is to a sample.

#include "lib/projection.glsl"

struct Sample {
    float depth; // 0 for nothing
    float part;  // equal within one part
    vec3 normal; // in view space
    uint finish;
};

// From the nearest sample that lies in the frame.
Sample sample_at(sampler2D surface, ivec2 at) {
    vec4 texel = texelFetch(surface, lens_clamp(at), 0);
    ivec3 levels = ivec3(int(texel.b)) >> ivec3(0, 8, 16) & 255;
    return Sample(texel.r, texel.g, vec3(levels) * (2.0 / 255.0) - 1.0, uint(int(texel.a)));
}
