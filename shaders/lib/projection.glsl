// The frame's projection. View space has x to the right, y down and z forward; a depth is a z, and 0 is nothing.
// Rows run from the top, so gl_FragCoord.xy is a position in the picture as it is stored.

struct Lens {
    vec2 center, size;
    float focal, perspective, near, far;
};

#ifdef RELAYED // see passes/rects.vert
flat in Lens relayed_lens;
#define lens relayed_lens
#else
layout(std140, binding = 0) uniform LensBlock {
    Lens lens;
};
#endif

// What a position is divided by at that depth.
float lens_divisor(float depth) {
    return lens.perspective > 0.0 ? depth : 1.0;
}

// Float depth is densest near 0, so perspective stores near / depth, and orthographic depth / far.
float lens_clip_z(float depth) {
    return lens.perspective > 0.0 ? lens.near : depth / lens.far;
}

vec4 lens_clip(vec3 position) {
    float w = lens_divisor(position.z);
    return vec4((position.xy * lens.focal + (lens.center - 0.5 * lens.size) * w) * 2.0 / lens.size, lens_clip_z(position.z), w);
}

// The length of one sample at that depth.
float lens_sample_size(float depth) {
    return lens_divisor(depth) / lens.focal;
}

vec3 lens_position(vec2 at, float depth) {
    return vec3((at - lens.center) * lens_sample_size(depth), depth);
}

// The nearest sample that lies in the frame.
ivec2 lens_clamp(ivec2 at) {
    return clamp(at, ivec2(0), ivec2(lens.size) - 1);
}
