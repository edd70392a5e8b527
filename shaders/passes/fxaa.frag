// Antialiasing after the manner of FXAA: finds the step of a staircase that a sample lies on, follows it to both
// ends, and blends across the edge by as much as a straight line between them would cover.

#include "lib/projection.glsl"

uniform sampler2D source;
out vec4 result;

const float LEAST_CONTRAST = 0.04;

vec4 fetch(ivec2 at) {
    return texelFetch(source, lens_clamp(at), 0);
}

// Brightness over a mid grey, so that an edge against a transparent background counts too.
float luma(vec4 color) {
    return dot(color, vec4(0.3, 0.55, 0.15, -0.35));
}

// Walks along the edge between `at` and its neighbour `across`. Returns how far it goes on, and how the mean
// brightness of the two sides has changed where it ends.
vec2 follow(ivec2 at, ivec2 along, ivec2 across, float mean, float contrast, bool wanted) {
    vec2 found = vec2(float(REACH) + 2.0, 0.0);
    for (int i = 1; wanted && i < REACH; i++) {
        float change = 0.5 * (luma(fetch(at + i * along)) + luma(fetch(at + i * along + across))) - mean;
        wanted = abs(change) < 0.25 * contrast;
        found = wanted ? found : vec2(float(i) - 0.5, change);
    }
    return found;
}

void main() {
    ivec2 at = ivec2(gl_FragCoord.xy);
    vec4 own = fetch(at), west = fetch(at - ivec2(1, 0)), east = fetch(at + ivec2(1, 0));
    vec4 north = fetch(at - ivec2(0, 1)), south = fetch(at + ivec2(0, 1));
    vec4 differences = vec4(luma(west), luma(east), luma(north), luma(south)) - luma(own);
    vec4 contrasts = abs(differences);
    float contrast = max(max(contrasts.x, contrasts.y), max(contrasts.z, contrasts.w));

    bool level = contrasts.z + contrasts.w >= contrasts.x + contrasts.y;
    vec2 sides = level ? differences.zw : differences.xy;
    bool backward = abs(sides.x) >= abs(sides.y);
    float difference = backward ? sides.x : sides.y;
    ivec2 along = level ? ivec2(1, 0) : ivec2(0, 1);
    ivec2 across = backward ? -along.yx : along.yx;
    bool edge = contrast > LEAST_CONTRAST;

    float mean = luma(own) + 0.5 * difference;
    vec2 one = follow(at, -along, across, mean, abs(difference), edge);
    vec2 other = follow(at, along, across, mean, abs(difference), edge);
    vec2 nearer = one.x < other.x ? one : other;
    // Only where the far side closes in at the nearer end does the true edge cross this sample.
    float blend = nearer.y * difference > 0.0 ? 0.5 - nearer.x / (one.x + other.x) : 0.0;
    // A lone sample, or a step of one, has no length to go by.
    float lone = clamp(abs(dot(differences, vec4(0.25))) / max(contrast, LEAST_CONTRAST) * 1.6 - 0.4, 0.0, 1.0);

    vec4 opposite = level ? (backward ? north : south) : (backward ? west : east);
    vec4 smoothed = mix(mix(own, opposite, blend), 0.25 * (west + east + north + south), 0.45 * lone * (1.0 - 2.0 * blend));
    result = edge ? smoothed : own;
}
