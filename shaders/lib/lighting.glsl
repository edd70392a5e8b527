// How a surface answers the setting's lights.

#include "lib/setting.glsl"

struct Surface {
    vec3 position, normal, albedo;
    float metallic, roughness;
};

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
float gloss(Surface surface, vec3 toward) {
    vec3 halfway = toward + vec3(0.0, 0.0, -1.001);
    float aligned = max(dot(surface.normal, halfway), 0.0);
    float spread = max(surface.roughness * surface.roughness, 0.08);
    spread *= spread;
    float falloff = aligned * aligned / dot(halfway, halfway) * (spread - 1.0) + 1.0;
    return min(0.25 * spread / (falloff * falloff), 8.0);
}

vec3 light_direct(Surface surface, Light light) {
    vec3 toward;
    float arriving = light_arriving(light, surface.position, toward) * max(dot(surface.normal, toward), 0.0);
    // With no surroundings to mirror, a metal keeps the part of its diffuse lobe that its roughness stands for.
    float mirror = surface.metallic * (1.0 - surface.roughness);
    vec3 reflectance = mix(vec3(0.04), surface.albedo * (1.0 - surface.roughness), surface.metallic);
    return light.color * arriving * (surface.albedo * (1.0 - 0.75 * mirror) + reflectance * gloss(surface, toward));
}

// A bright sky over a darker floor, which smooth metal mirrors.
vec3 light_ambient(Surface surface) {
    float height = dot(surface.normal, setting.up);
    float mirrored = dot(reflect(vec3(0.0, 0.0, 1.0), surface.normal), setting.up);
    float sky = 1.0 + 1.2 * smoothstep(-0.9, 0.5, mirrored);
    return surface.albedo * setting.ambient * mix(1.0 + 0.2 * height, sky, surface.metallic * (1.0 - surface.roughness));
}
