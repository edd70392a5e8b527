#include "lib/color.glsl"

float half_of(float x) {
    return undeclared / 2.0;
}
