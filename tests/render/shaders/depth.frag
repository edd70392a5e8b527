// A kept pass: the depth, in hundreds.

#include "lib/surface.glsl"

uniform sampler2D surface;
out float result;

void main() {
    result = sample_at(surface, ivec2(gl_FragCoord.xy)).depth / 100.0;
}
