// One draw call, with the id fetched from a buffer that has one for each triangle.
#version 450 core

layout(binding = 0) uniform usamplerBuffer triangle_parts;
out uint id;

void main() {
    id = texelFetch(triangle_parts, gl_PrimitiveID).r;
}
