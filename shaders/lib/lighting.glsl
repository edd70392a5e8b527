// How a surface answers the setting's lights, whatever its colour. The result is cached with the geometry, and
// render/frame/paint.h applies it as  colour = (albedo + gloss) * diffuse,  in linear light.

#include "lib/setting.glsl"

struct Surface {
    vec3 position, normal;
    float roughness;
    float metallic;
};

struct Shading {
    vec3 diffuse;   // what is multiplied by the albedo: a metal's reflections too
    float specular; // the brightness of what is not
};

const vec3 LUMINANCE = vec3(0.2126, 0.7152, 0.0722);

// `finish` has metallic in its high three bits, and roughness in its low five.
Surface surface_make(vec3 position, vec3 normal, uint finish) {
    return Surface(position, normal * inversesqrt(dot(normal, normal) + 1e-6), float(finish & 31u) / 31.0, float(finish >> 5) / 7.0);
}

// Sets the direction towards a light, and returns how much of it arrives.
float light_arriving(Light light, vec3 position, out vec3 toward) {
#if LOCAL_LIGHTS
    vec3 offset = mix(-light.direction, light.position - position, light.local);
    float squared = max(dot(offset, offset), 1e-20);
    toward = offset * inversesqrt(squared);
    float used = squared * light.inverse_range * light.inverse_range;
    float cone = clamp(dot(-toward, light.direction) * light.cone_scale + light.cone_offset, 0.0, 1.0);
    return cone * cone * max(1.0 - used * used, 0.0) / squared;
#else
    toward = -light.direction;
    return 1.0;
#endif
}

// A GGX lobe for a viewer far down the view axis, so that a flat face keeps one colour.
float lobe(Surface surface, vec3 toward) {
    vec3 halfway = toward + vec3(0.0, 0.0, -1.001);
    float aligned = max(dot(surface.normal, halfway), 0.0);
    float spread = max(surface.roughness * surface.roughness, 0.17); // a sharper lobe would burn out
    spread *= spread;
    float length_squared = dot(halfway, halfway);
    float falloff = length_squared / (aligned * aligned * (spread - 1.0) + length_squared);
    return 0.25 * spread * falloff * falloff;
}

// How much of a mirror it is. With no surroundings to show, a rough metal is lit as if it were matt.
float mirroring(Surface surface) {
    return surface.metallic * (1.0 - surface.roughness);
}

// A bright sky over a darker floor.
Shading shading_ambient(Surface surface, float share) {
    float height = dot(surface.normal, setting.up);
    float mirrored = 1.0 + 1.2 * smoothstep(-0.9, 0.5, setting.up.z - 2.0 * surface.normal.z * height);
    return Shading(vec3(share * setting.ambient * mix(1.0 + 0.15 * height, mirrored, mirroring(surface))), 0.0);
}

void shading_add(inout Shading shading, Surface surface, Light light, float share) {
    vec3 toward;
    float arriving = share * light_arriving(light, surface.position, toward) * max(dot(surface.normal, toward), 0.0);
    float reflected = lobe(surface, toward);
    shading.diffuse += light.color * (arriving * mix(1.0, 0.25 + reflected, mirroring(surface)));
    shading.specular += dot(light.color, LUMINANCE) * arriving * reflected * 0.04 * (1.0 - surface.metallic);
}

// As four bytes. Nine tenths of the levels go to light up to 1.5, and the rest reach to 6. Those are so coarse that a
// faint tint would come out as blotches, so it is faded out first.
vec4 shading_encode(Shading shading) {
    float peak = max(max(shading.diffuse.r, shading.diffuse.g), shading.diffuse.b);
    vec3 diffuse = min(shading.diffuse * clamp(0.2 + peak / 1.5, 1.0, 1.2), peak);
    float gloss = shading.specular / (dot(diffuse, LUMINANCE) + 1e-3);
    return vec4(min(sqrt(diffuse * 0.54), 0.9 + (diffuse - 1.5) / 45.0), sqrt(gloss));
}

// The encoded light on a surface, without occlusion or shadows.
vec4 open_light(Surface surface) {
    Shading shading = shading_ambient(surface, 1.0);
    for (int i = 0; i < LIGHT_COUNT; i++)
        shading_add(shading, surface, light_at(i), 1.0);
    return shading_encode(shading);
}
