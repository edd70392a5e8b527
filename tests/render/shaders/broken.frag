// Fails to compile, in the file that it includes.

#include "lib/projection.glsl"
#include "broken.glsl"

void main() {}
