// Writes the planes of render/geometry/surfaces.h.

#include "lib/fragment.glsl"

#if PLANE_IDS
layout(location = 0) out uint id;
layout(location = 1) out uint detail;
#endif
#if PLANE_ALBEDO
layout(location = 2) out uint albedo;
#else
uint albedo;
#endif

void main() {
    albedo = fragment_albedo();
    gl_FragDepth = fragment_depth();
#if PLANE_IDS
    id = identity_unpack(identity).id;
#endif
#if PLANE_NORMALS
    detail = packUnorm4x8(vec4(normal * (0.5 * inversesqrt(dot(normal, normal) + 1e-6)) + 0.5, 0.0));
    detail |= identity_unpack(identity).finish << 24;
#elif PLANE_LIGHTS
    detail = packUnorm4x8(vec4((normal + 128.0) / 255.0, 0.0)); // for render/geometry/palette.h
    detail |= identity_unpack(identity).finish << 24;
#elif PLANE_TRIANGLES
    detail = identity_unpack(identity).triangle;
#endif
}
