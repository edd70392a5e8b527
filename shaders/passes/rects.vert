// Rectangles given in samples, at the farthest depth.

#include "lib/projection.glsl"

layout(location = 0) in vec2 corner;

void main() {
    gl_Position = vec4(corner * 2.0 / lens.size - 1.0, 1.0 - lens.perspective, 1.0);
}
