// Light, and how it is shown.

vec3 srgb_to_linear(vec3 color) {
    return mix(pow((color + 0.055) / 1.055, vec3(2.4)), color / 12.92, lessThanEqual(color, vec3(0.04045)));
}

vec3 linear_to_srgb(vec3 light) {
    return mix(1.055 * pow(light, vec3(1.0 / 2.4)) - 0.055, light * 12.92, lessThanEqual(light, vec3(0.0031308)));
}

// Leaves colours below the shoulder as they are, and eases brighter ones towards white without turning their hue.
vec3 tone_map(vec3 light) {
    const float SHOULDER = 0.8, ROOM = 1.0 - SHOULDER;
    float peak = max(max(light.r, light.g), max(light.b, SHOULDER));
    float eased = 1.0 - ROOM * ROOM / (peak - SHOULDER + ROOM);
    return mix(vec3(eased), light * (eased / peak), 1.0 / (1.0 + 0.2 * (peak - eased)));
}
