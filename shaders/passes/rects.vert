// Rectangles given in samples, at the farthest depth.
//
// llvmpipe reads a uniform once for every fragment, but a flat input once for eight. So the uniforms that passes use
// most are relayed from here, to fragment shaders that are compiled with RELAYED.

#undef RELAYED
#include "lib/projection.glsl"
#include "lib/setting.glsl"

layout(location = 0) in vec2 corner;

flat out Lens relayed_lens;
flat out Setting relayed_setting;
flat out vec3 relayed_directions[MAX_LIGHTS], relayed_colors[MAX_LIGHTS];

void main() {
    gl_Position = vec4(corner * 2.0 / lens.size - 1.0, 1.0 - lens.perspective, 1.0);
    relayed_lens = lens;
    relayed_setting = setting;
    for (int i = 0; i < MAX_LIGHTS; i++) {
        relayed_directions[i] = lights[i].direction;
        relayed_colors[i] = lights[i].color;
    }
}
