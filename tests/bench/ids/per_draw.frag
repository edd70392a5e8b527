// A draw call for each part, with its id in a uniform.
#version 450 core

layout(location = 0) uniform uint first_part;
out uint id;

void main() {
    id = first_part;
}
