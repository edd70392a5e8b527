/* Colours, and the sRGB transfer function. */
#pragma once

#include <math.h>
#include <stdint.h>

/* sRGB with straight alpha, in the byte order of an image. */
typedef struct Color {
    uint8_t r, g, b, a;
} Color;

static inline float color_to_linear(uint8_t level) {
    float value = (float)level / 255;
    return value <= 0.04045F ? value / 12.92F : powf((value + 0.055F) / 1.055F, 2.4F);
}

static inline uint8_t color_from_linear(float light) {
    float value = light <= 0.0031308F ? light * 12.92F : 1.055F * powf(light, 1 / 2.4F) - 0.055F;
    return (uint8_t)(fminf(fmaxf(value, 0), 1) * 255 + 0.5F);
}

/* Lays a colour over an opaque gray, in sRGB as browsers do. */
static inline Color color_over_gray(Color color, uint8_t gray) {
    int behind = gray * (255 - color.a) + 127;
    return (Color){(uint8_t)((color.r * color.a + behind) / 255),
                   (uint8_t)((color.g * color.a + behind) / 255),
                   (uint8_t)((color.b * color.a + behind) / 255), 255};
}

/* The product of two levels, where 255 stands for 1. */
static inline uint8_t level_scaled(unsigned level, unsigned factor) {
    unsigned product = level * factor + 128;
    return (uint8_t)((product + (product >> 8)) >> 8);
}

static inline Color color_premultiplied(Color color) {
    return (Color){level_scaled(color.r, color.a), level_scaled(color.g, color.a),
                   level_scaled(color.b, color.a), color.a};
}
