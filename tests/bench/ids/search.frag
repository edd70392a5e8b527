// A draw call for each batch of parts, with a binary search over their running triangle counts.
#version 450 core

const uint BATCH_PARTS = 64u; // as in main.c

layout(location = 0) uniform uint first_part;
layout(location = 1) uniform uint first_triangles[BATCH_PARTS];
out uint id;

void main() {
    uint found = 0u;
    for (uint stride = BATCH_PARTS / 2u; stride > 0u; stride /= 2u)
        if (first_triangles[found + stride] <= uint(gl_PrimitiveID))
            found += stride;
    id = first_part + found;
}
