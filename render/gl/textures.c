#include "render/gl/textures.h"

#include "scene/base/memory.h"

static GLuint texture_upload(int width, int height, const Color *pixels) {
    GLuint texture = 0;
    int levels = 1;
    while (MAX(width, height) >> levels)
        levels++;
    glCreateTextures(GL_TEXTURE_2D, 1, &texture);
    glTextureStorage2D(texture, levels, GL_SRGB8_ALPHA8, width, height);
    glTextureSubImage2D(texture, 0, 0, 0, width, height, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
    glGenerateTextureMipmap(texture);
    return texture;
}

static void texture_destroy(void *texture) {
    glDeleteTextures(1, texture);
    free(texture);
}

void textures_init(Textures *textures, size_t budget) {
    textures->cache = cache_create(budget);
    textures->white = texture_upload(1, 1, &(Color){255, 255, 255, 255});
    glCreateSamplers(1, &textures->sampler);
    glSamplerParameteri(textures->sampler, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
}

void textures_free(Textures *textures) {
    cache_entry_release(textures->bound);
    cache_destroy(textures->cache);
}

static CacheEntry *texture_hold(Textures *textures, const Scene *scene, uint32_t index) {
    Hash key = scene->revision;
    HASH_ADD(&key, index);
    CacheEntry *entry = cache_find(textures->cache, key);
    if (entry)
        return entry;
    const SceneTexture *source = &scene->textures[index];
    GLuint texture =
        texture_upload((int)source->width, (int)source->height, scene->texels + source->first_texel);
    size_t bytes = (size_t)source->width * source->height * sizeof(Color) * 4 / 3;
    return cache_add(textures->cache, key, memory_copy(&texture, sizeof texture), bytes, texture_destroy);
}

static GLint wrap_mode(uint32_t wrap) {
    return wrap == WRAP_CLAMP ? GL_CLAMP_TO_EDGE : wrap == WRAP_MIRROR ? GL_MIRRORED_REPEAT : GL_REPEAT;
}

void textures_bind(Textures *textures, const Scene *scene, const Material *material) {
    textures_unbind(textures);
    if (!material || material->texture == NO_INDEX) {
        glBindTextureUnit(0, textures->white);
        return;
    }
    textures->bound = texture_hold(textures, scene, material->texture);
    glSamplerParameteri(textures->sampler, GL_TEXTURE_WRAP_S, wrap_mode(material->wrap[0]));
    glSamplerParameteri(textures->sampler, GL_TEXTURE_WRAP_T, wrap_mode(material->wrap[1]));
    glSamplerParameteri(textures->sampler, GL_TEXTURE_MAG_FILTER, material->nearest ? GL_NEAREST : GL_LINEAR);
    glBindSampler(0, textures->sampler);
    glBindTextureUnit(0, *(GLuint *)cache_entry_value(textures->bound));
}

void textures_unbind(Textures *textures) {
    glBindSampler(0, 0);
    cache_entry_release(textures->bound);
    textures->bound = NULL;
}
