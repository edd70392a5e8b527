// Occlusion rides in the low bits of its sample's depth, so that the blur needs one fetch for both.

float occlusion_pack(float depth, float occlusion) {
    return depth > 0.0 ? uintBitsToFloat(floatBitsToUint(depth) & ~255u | uint(occlusion * 255.0 + 0.5)) : 0.0;
}

float occlusion_unpack(float both) {
    return float(floatBitsToUint(both) & 255u) / 255.0;
}
