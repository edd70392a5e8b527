/* Colours, and the sRGB transfer function. */
#pragma once

#include <math.h>
#include <stdint.h>
#include <string.h>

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

/* The four bytes as one number, for comparing and storing. */
static inline uint32_t color_word(Color color) {
    uint32_t word = 0;
    memcpy(&word, &color, sizeof word);
    return word;
}

/* The four levels in the 16-bit lanes of a word, so that one multiplication serves them all. */
static inline uint64_t color_spread(Color color) {
    uint64_t word = color_word(color);
    return (word | word << 24) & 0x00ff00ff00ff00ffU;
}

/* Undoes color_spread, taking each lane's low byte. */
static inline Color color_gathered(uint64_t lanes) {
    lanes &= 0x00ff00ff00ff00ffU;
    uint32_t word = (uint32_t)(lanes | lanes >> 24);
    Color color;
    memcpy(&color, &word, sizeof color);
    return color;
}

/* Every level times `factor`, where 255 stands for 1. */
static inline uint64_t lanes_scaled(uint64_t lanes, unsigned factor) {
    uint64_t product = lanes * factor + 0x0080008000800080U;
    return (product + (product >> 8 & 0x00ff00ff00ff00ffU)) >> 8 & 0x00ff00ff00ff00ffU;
}

static inline Color color_scaled(Color color, unsigned factor) {
    return color_gathered(lanes_scaled(color_spread(color), factor));
}

static inline Color color_premultiplied(Color color) {
    return color_scaled((Color){color.r, color.g, color.b, 255}, color.a);
}

/* Both are premultiplied. */
static inline Color color_over(Color top, Color bottom) {
    return color_gathered(color_spread(top) + lanes_scaled(color_spread(bottom), 255U - top.a));
}
