// One draw call, with the id in a flat vertex attribute.
#version 450 core

flat in uint part;
out uint id;

void main() {
    id = part;
}
