/* Frame-sized textures, and copies between them and planes in memory. A plane has its target's size and
 * layout, top row first. */
#pragma once

#include <epoxy/gl.h>

#include "render/region.h"

typedef enum TargetFormat {
    TARGET_R8,
    TARGET_RGBA8,
    TARGET_R32F,
    TARGET_RG32F,
    TARGET_RGBA32F,
    TARGET_R32UI,
    TARGET_RG32UI,
    TARGET_RGBA16F,
    TARGET_DEPTH,
    TARGET_FORMAT_COUNT
} TargetFormat;

/* All zero is a target without storage. */
typedef struct Target {
    GLuint texture, framebuffer;
    TargetFormat format;
    int width, height;
} Target;

const char *target_format_name(TargetFormat format);
/* Bytes a sample. */
size_t target_format_size(TargetFormat format);

/* Gives the target that format and size. Returns true if that lost its contents. */
bool target_fit(Target *target, TargetFormat format, int width, int height);
void target_write(const Target *target, const void *plane, Rects rects);
void target_write_rect(const Target *target, Rect rect, const void *samples, int stride);
void target_read(const Target *target, void *plane, Rects rects);
void target_read_rect(const Target *target, Rect rect, void *samples, int stride);
/* Makes a colour target the one that is drawn to. */
void target_bind(Target *target);
