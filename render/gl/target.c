#include "render/gl/target.h"

static const struct {
    const char *name;
    GLenum storage, layout, type;
    size_t size;
} FORMATS[TARGET_FORMAT_COUNT] = {
    [TARGET_RGBA8] = {"rgba8", GL_RGBA8, GL_RGBA, GL_UNSIGNED_BYTE, 4},
    [TARGET_R32F] = {"r32f", GL_R32F, GL_RED, GL_FLOAT, 4},
    [TARGET_R8] = {"r8", GL_R8, GL_RED, GL_UNSIGNED_BYTE, 1},
    [TARGET_RG32F] = {"rg32f", GL_RG32F, GL_RG, GL_FLOAT, 8},
    [TARGET_RGBA32F] = {"rgba32f", GL_RGBA32F, GL_RGBA, GL_FLOAT, 16},
    [TARGET_R32UI] = {"r32ui", GL_R32UI, GL_RED_INTEGER, GL_UNSIGNED_INT, 4},
    [TARGET_RG32UI] = {"rg32ui", GL_RG32UI, GL_RG_INTEGER, GL_UNSIGNED_INT, 8},
    [TARGET_RGBA16F] = {"rgba16f", GL_RGBA16F, GL_RGBA, GL_HALF_FLOAT, 8},
    [TARGET_DEPTH] = {"depth", GL_DEPTH_COMPONENT32F, GL_DEPTH_COMPONENT, GL_FLOAT, 4},
};

const char *target_format_name(TargetFormat format) {
    return FORMATS[format].name;
}

size_t target_format_size(TargetFormat format) {
    return FORMATS[format].size;
}

bool target_fit(Target *target, TargetFormat format, int width, int height) {
    if (target->texture && target->format == format && target->width == width && target->height == height)
        return false;
    glDeleteFramebuffers(1, &target->framebuffer);
    glDeleteTextures(1, &target->texture);
    *target = (Target){.format = format, .width = width, .height = height};
    glCreateTextures(GL_TEXTURE_2D, 1, &target->texture);
    glTextureStorage2D(target->texture, 1, FORMATS[format].storage, width, height);
    GLint filter = FORMATS[format].layout == GL_RGBA ? GL_LINEAR : GL_NEAREST;
    glTextureParameteri(target->texture, GL_TEXTURE_MIN_FILTER, filter);
    glTextureParameteri(target->texture, GL_TEXTURE_MAG_FILTER, filter);
    glTextureParameteri(target->texture, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    glTextureParameteri(target->texture, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
    return true;
}

static size_t byte_offset(const Target *target, int x, int y) {
    return sample_index(target->width, x, y) * FORMATS[target->format].size;
}

void target_write_rect(const Target *target, Rect rect, const void *samples, int stride) {
    glPixelStorei(GL_UNPACK_ROW_LENGTH, stride);
    glTextureSubImage2D(target->texture, 0, rect.x, rect.y, rect.width, rect.height,
                        FORMATS[target->format].layout, FORMATS[target->format].type, samples);
    glPixelStorei(GL_UNPACK_ROW_LENGTH, 0);
}

void target_write(const Target *target, const void *plane, Rects rects) {
    for (const Rect *rect = rects.items; rect < rects.items + rects.count; rect++)
        target_write_rect(target, *rect, (const char *)plane + byte_offset(target, rect->x, rect->y),
                          target->width);
}

void target_read_rect(const Target *target, Rect rect, void *samples, int stride) {
    size_t size =
        (sample_index(stride, 0, rect.height - 1) + (size_t)rect.width) * FORMATS[target->format].size;
    glPixelStorei(GL_PACK_ROW_LENGTH, stride);
    glGetTextureSubImage(target->texture, 0, rect.x, rect.y, 0, rect.width, rect.height, 1,
                         FORMATS[target->format].layout, FORMATS[target->format].type, (GLsizei)size,
                         samples);
}

void target_read(const Target *target, void *plane, Rects rects) {
    for (const Rect *rect = rects.items; rect < rects.items + rects.count; rect++)
        target_read_rect(target, *rect, (char *)plane + byte_offset(target, rect->x, rect->y), target->width);
}

void target_bind(Target *target) {
    if (!target->framebuffer) {
        glCreateFramebuffers(1, &target->framebuffer);
        glNamedFramebufferTexture(target->framebuffer, GL_COLOR_ATTACHMENT0, target->texture, 0);
    }
    glBindFramebuffer(GL_FRAMEBUFFER, target->framebuffer);
    glViewport(0, 0, target->width, target->height);
}
