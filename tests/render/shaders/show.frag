// A live pass: a kept target in red, how squarely the surface faces the viewer in green, and the picture in blue.

#include "lib/surface.glsl"

uniform sampler2D kept, surface, color;
out vec4 result;

void main() {
    ivec2 at = ivec2(gl_FragCoord.xy);
    result = vec4(texelFetch(kept, at, 0).r, -sample_at(surface, at).normal.z, texelFetch(color, at, 0).ba);
}
