// Leaves the depth of rects.vert, which is the farthest, and nothing else.

void main() {}
