// How much of each light is kept from a surface, or from the ground where there is none: a byte a light.

#include "lib/setting.glsl"
#include "lib/surface.glsl"

uniform sampler2D surface;
uniform sampler2DArrayShadow shadow_maps;
uniform float softness, strength;
out uvec2 result;

// One shadow map, as in render/frame/shadows.c.
struct Face {
    mat3x4 from_view; // to the map's own view space
    float focal;      // in map widths
    float perspective, inverse_far, texel;
};

layout(std140, binding = 2) uniform Faces {
    Face faces[48];
};

const int TAPS = 12;
const float GOLDEN_ANGLE = 2.3999632;

// Where a point falls on a map, from -0.5 to 0.5, and its depth there.
vec3 on_map(Face face, vec3 position) {
    vec3 seen = vec4(position, 1.0) * face.from_view;
    return vec3(seen.xy * face.focal / (face.perspective > 0.0 ? max(seen.z, 1e-20) : 1.0), seen.z);
}

// The first of the light's maps that holds the point, or -1.
int face_for(Light light, vec3 position) {
    int found = -1;
    for (int i = light.first_face + light.face_count - 1; i >= light.first_face; i--) {
        vec3 place = on_map(faces[i], position);
        found = place.z > 0.0 && max(abs(place.x), abs(place.y)) < 0.485 ? i : found;
    }
    return found;
}

float shadow_of(Light light, vec3 position, vec3 facing, float blur) {
    int index = face_for(light, position);
    Face face = faces[max(index, 0)];
    vec3 toward = normalize(mix(-light.direction, light.position - position, light.local));
    float texel = face.texel / face.focal * (face.perspective > 0.0 ? on_map(face, position).z : 1.0);
    // Lifted off its surface by as much as the taps and the simplified geometry can sink into it.
    float lit = clamp(dot(facing, toward), 0.0, 1.0);
    float lift = texel * (0.7 + (blur + 1.0) * sqrt(1.0 - lit * lit)) + 0.6 * lens_sample_size(position.z);
    vec3 place = on_map(face, position + facing * lift);
    float reference = min((place.z - texel) * face.inverse_far, 0.999);
    float open = 0.0;
    for (int i = 0; i < TAPS; i++) {
        float turn = float(i) * GOLDEN_ANGLE;
        vec2 offset = vec2(cos(turn), sin(turn)) * sqrt((float(i) + 0.5) / float(TAPS)) * blur * face.texel;
        open += texture(shadow_maps, vec4(place.xy + 0.5 + offset, float(index), reference));
    }
    return index < 0 ? 0.0 : strength * (1.0 - open / float(TAPS));
}

// The depth at which a sample's ray meets the ground from above, or 0.
float ground_depth() {
    vec3 start = lens_position(gl_FragCoord.xy, 0.0);
    float descent = dot(setting.ground.xyz, start - lens_position(gl_FragCoord.xy, 1.0));
    float height = dot(setting.ground.xyz, start) - setting.ground.w;
    return descent > 0.0 && height > 0.0 ? height / descent : 0.0;
}

void main() {
    ivec2 at = ivec2(gl_FragCoord.xy);
    Sample seen = sample_at(surface, at);
    float own = seen.depth;
    bool ground = own == 0.0;
    own = ground ? ground_depth() : own;
    vec3 facing = ground ? setting.ground.xyz : normalize(seen.normal);
    vec3 position = lens_position(gl_FragCoord.xy, own);

    result = uvec2(0u);
    for (int i = 0; i < LIGHT_COUNT; i++) {
        // llvmpipe skips a loop that no sample of a block enters, but never a branch.
        for (bool due = own > 0.0 && lights[i].face_count > 0; due; due = position.z < 0.0) {
            uint level = uint(255.0 * shadow_of(lights[i], position, facing, softness * (ground ? 4.0 : 2.0)) + 0.5);
            result |= i < 4 ? uvec2(level << 8 * i, 0u) : uvec2(0u, level << 8 * (i - 4));
        }
    }
}
