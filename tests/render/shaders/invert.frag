// A pass for the tests of an operator's pipeline.

uniform sampler2D source;
uniform float amount;
out vec4 result;

void main() {
    vec4 color = texelFetch(source, ivec2(gl_FragCoord.xy), 0);
    result = vec4(mix(color.rgb, 1.0 - color.rgb, amount), color.a);
}
