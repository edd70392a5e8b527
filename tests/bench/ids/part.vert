// Shared by all four ways. Only per_vertex.frag reads `part`; the linker drops it for the others.
#version 450 core

layout(location = 0) in vec3 position; // already in clip space
layout(location = 1) in uint vertex_part;
flat out uint part;

void main() {
    gl_Position = vec4(position, 1.0);
    part = vertex_part;
}
