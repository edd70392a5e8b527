// Includes a file that is not there.
#include "gone.glsl"
