/* Assimp's materials. These formats give colours as they are displayed, so they are read as sRGB. */
#include <assimp/material.h>
#include <strings.h>

#include "scene/import/assimp/convert.h"
#include "scene/import/source/path.h"
#include "scene/import/text.h"
#include "scene/import/texture.h"

static const struct aiTexture *find_embedded(const struct aiScene *scene, const char *reference) {
    unsigned long index = *reference == '*' ? strtoul(reference + 1, NULL, 10) : scene->mNumTextures;
    for (unsigned i = 0; i < scene->mNumTextures; i++) {
        const struct aiTexture *texture = scene->mTextures[i];
        bool named = strcasecmp(path_name(texture->mFilename.data), path_name(reference)) == 0;
        if ((i == index || named) && texture->mHeight == 0 && texture->pcData) /* no height: a whole file */
            return texture;
    }
    return NULL;
}

static bool find_texture_file(const Conversion *conversion, const char *reference, SourceFile *file) {
    Input *input = conversion->input;
    const struct aiTexture *embedded = find_embedded(conversion->scene, reference);
    if (embedded) {
        *file = (SourceFile){reference, {(const uint8_t *)embedded->pcData, embedded->mWidth}};
        return true;
    }
    Source *source = input->reader->source;
    const char *from = input->materials_path ? input->materials_path : input->path;
    return source_read(source, from, reference, file, input->reader->error) ||
           source_read(source, input->path, text_unescape_uri(reference, &input->arena), file,
                       input->reader->error);
}

static bool find_texture(Conversion *conversion, const char *reference, uint32_t *handle) {
    const Reader *reader = conversion->input->reader;
    Hash key = hash_of(reference, strlen(reference));
    uint64_t known = 0;
    if (!hash_table_find(&conversion->textures, key, &known)) {
        SourceFile file;
        DraftTexture texture;
        if (!(find_texture_file(conversion, reference, &file) ? texture_decode(reader, &file, &texture)
                                                              : texture_miss(reader, &texture)))
            return false;
        known = hash_table_intern(&conversion->textures, key, texture_add(reader, &texture));
    }
    *handle = (uint32_t)known;
    return true;
}

static bool read_texture(Conversion *conversion, const struct aiMaterial *given, Material *material,
                         uint32_t *uv_set) {
    enum aiTextureType type = aiGetMaterialTextureCount(given, aiTextureType_DIFFUSE)
                                  ? aiTextureType_DIFFUSE
                                  : aiTextureType_BASE_COLOR;
    struct aiString reference;
    enum aiTextureMapMode modes[3] = {aiTextureMapMode_Wrap, aiTextureMapMode_Wrap};
    if (aiGetMaterialTexture(given, type, 0, &reference, NULL, uv_set, NULL, NULL, modes, NULL) !=
            aiReturn_SUCCESS ||
        reference.length == 0)
        return true;
    if (!find_texture(conversion, reference.data, &material->texture))
        return false;
    if (material->texture == NO_INDEX)
        return true;
    for (int i = 0; i < 2; i++)
        material->wrap[i] = modes[i] == aiTextureMapMode_Wrap     ? WRAP_REPEAT
                            : modes[i] == aiTextureMapMode_Mirror ? WRAP_MIRROR
                                                                  : WRAP_CLAMP;
    /* Exporters mean the texture to replace the colour, which many leave black. */
    material->color[0] = material->color[1] = material->color[2] = 1;
    if (material->alpha_mode == ALPHA_OPAQUE && aiGetMaterialTextureCount(given, aiTextureType_OPACITY))
        material->alpha_mode = ALPHA_MASK;
    return true;
}

static void to_linear(struct aiColor4D color, float light[3]) {
    light[0] = color_to_linear(color_level(color.r));
    light[1] = color_to_linear(color_level(color.g));
    light[2] = color_to_linear(color_level(color.b));
}

static float read_number(const struct aiMaterial *given, const char *key, unsigned type, unsigned index,
                         float fallback) {
    float value = fallback;
    return aiGetMaterialFloatArray(given, key, type, index, &value, NULL) == aiReturn_SUCCESS ? value
                                                                                              : fallback;
}

static void read_colors(Draft *draft, const struct aiMaterial *given, Material *material) {
    struct aiColor4D color = {.a = 1};
    struct aiColor4D emission = {0};
    if (aiGetMaterialColor(given, AI_MATKEY_COLOR_DIFFUSE, &color) == aiReturn_SUCCESS)
        to_linear(color, material->color);
    if (aiGetMaterialColor(given, AI_MATKEY_COLOR_EMISSIVE, &emission) == aiReturn_SUCCESS &&
        !aiGetMaterialTextureCount(given, aiTextureType_EMISSIVE))
        to_linear(emission, material->emissive);
    float opacity = fminf(read_number(given, AI_MATKEY_OPACITY, 1), color.a);
    if (opacity <= 0) {
        draft_warn(
            draft,
            "a material without any opacity is shown as opaque, since exporters often write that for it");
    } else if (opacity < 1) {
        material->color[3] = opacity;
        material->alpha_mode = ALPHA_BLEND;
    }
}

/* Assimp makes these up where a file has none, each in another grey. */
static bool is_made_up(const Input *input, const struct aiMaterial *given) {
    struct aiString name = {0};
    aiGetMaterialString(given, AI_MATKEY_NAME, &name);
    if (input->kind == FORMAT_STL || input->kind == FORMAT_PLY ||
        strcmp(name.data, AI_DEFAULT_MATERIAL_NAME) == 0)
        return true;
    uint64_t is_defined = input->kind != FORMAT_OBJ;
    hash_table_find(&input->material_names, hash_of(name.data, name.length), &is_defined);
    if (!is_defined && input->materials_path)
        draft_warn(input->reader->draft, "the material %.100s is not in %s", name.data,
                   input->materials_path);
    return !is_defined;
}

bool convert_material(Conversion *conversion, const struct aiMaterial *given, Material *material,
                      uint32_t *uv_set) {
    *material = material_default();
    *uv_set = 0;
    if (!is_made_up(conversion->input, given))
        read_colors(conversion->input->reader->draft, given, material);
    return read_texture(conversion, given, material, uv_set);
}
