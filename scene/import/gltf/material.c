#include "scene/import/gltf/material.h"

#include "scene/import/gltf/buffers.h"
#include "scene/import/texture.h"

enum {
    SAMPLER_NEAREST = 9728,
    SAMPLER_CLAMP = 33071,
    SAMPLER_MIRROR = 33648
};

/* Glass that lets all light through would not be seen at all, for want of reflections. */
static const float clear_glass_opacity = 0.25F;

typedef struct Image {
    bool measured, added;
    uint32_t texture;    /* the draft's, once added; or NO_INDEX */
    float mean[3];       /* of the values as stored */
    float mean_light[3]; /* of the values read as sRGB */
} Image;

static bool decode_image(Gltf *gltf, uint32_t index, const cJSON *json, DraftTexture *texture) {
    const char *uri = json_text(json, "uri");
    const char *name = json_text(json, "name");
    SourceFile file = {name ? name : arena_printf(&gltf->arena, "images[%u]", index), {0}};
    if (uri && !gltf_read_uri(gltf, uri, &file))
        return texture_miss(gltf->reader, texture);
    if (!uri) {
        const GltfView *view = gltf_view(gltf, json_index(json, "bufferView"));
        if (!view)
            return texture_miss(gltf->reader, texture);
        file.bytes = view->bytes;
    }
    return texture_decode(gltf->reader, &file, texture);
}

static void measure(const DraftTexture *texture, Image *image) {
    size_t count = (size_t)texture->width * texture->height;
    size_t step = count / 4096 | 1;
    size_t samples = (count + step - 1) / step;
    for (size_t i = 0; i < count; i += step) {
        const uint8_t levels[] = {texture->pixels[i].r, texture->pixels[i].g, texture->pixels[i].b};
        for (int channel = 0; channel < 3; channel++) {
            image->mean[channel] += (float)levels[channel] / 255 / (float)samples;
            image->mean_light[channel] += color_to_linear(levels[channel]) / (float)samples;
        }
    }
}

/* The image that a textureInfo leads to, added to the draft if it is to be `shown`. It has no texture and a
 * mean of 0 when there is nothing to decode. Returns NULL on failure. */
static const Image *find_image(Gltf *gltf, const cJSON *info, bool shown) {
    static const Image absent = {.texture = NO_INDEX};
    const cJSON *texture = gltf_item(gltf, GLTF_TEXTURES, json_index(info, "index"));
    if (!texture)
        return NULL;
    const cJSON *webp = json_extension(texture, "EXT_texture_webp");
    uint32_t index = json_index(webp ? webp : texture, "source");
    if (index == NO_INDEX) {
        draft_warn(gltf->reader->draft, "a texture without a PNG, JPEG or WebP image was left out");
        return &absent;
    }
    const cJSON *json = gltf_item(gltf, GLTF_IMAGES, index);
    if (!json)
        return NULL;
    void **decoded = &gltf->decoded[GLTF_IMAGES][index];
    Image *image = *decoded = *decoded ? *decoded : arena_copy(&gltf->arena, &absent, sizeof absent);
    if (shown ? image->added : image->measured)
        return image;
    DraftTexture pixels;
    if (!decode_image(gltf, index, json, &pixels))
        return NULL;
    if (pixels.pixels && !image->measured)
        measure(&pixels, image);
    image->measured = true;
    image->added |= shown;
    if (shown)
        image->texture = texture_add(gltf->reader, &pixels);
    free((void *)pixels.pixels);
    return image;
}

static uint32_t wrap_of(const cJSON *sampler, const char *key) {
    uint32_t wrap = json_index(sampler, key);
    return wrap == SAMPLER_CLAMP ? WRAP_CLAMP : wrap == SAMPLER_MIRROR ? WRAP_MIRROR : WRAP_REPEAT;
}

static void read_uv_mapping(const cJSON *info, GltfMaterial *result) {
    const cJSON *transform = json_extension(info, "KHR_texture_transform");
    const cJSON *chooser = json_member(transform, "texCoord") ? transform : info;
    result->uv_set = json_member(chooser, "texCoord") ? json_index(chooser, "texCoord") : 0;
    Vec3 offset = vec3(0, 0, 0);
    Vec3 scale = vec3(1, 1, 1);
    json_numbers(transform, "offset", offset.at, 2);
    json_numbers(transform, "scale", scale.at, 2);
    double half_turn = -json_number(transform, "rotation", 0) / 2; /* v points down */
    result->uv_transform = affine_from_parts(offset, (double[]){0, 0, sin(half_turn), cos(half_turn)}, scale);
}

static bool show_texture(Gltf *gltf, const cJSON *info, GltfMaterial *result) {
    if (!info)
        return true;
    const Image *image = find_image(gltf, info, true);
    if (!image)
        return false;
    const cJSON *texture = gltf_item(gltf, GLTF_TEXTURES, json_index(info, "index"));
    const cJSON *sampler = NULL;
    if (json_member(texture, "sampler") &&
        !(sampler = gltf_item(gltf, GLTF_SAMPLERS, json_index(texture, "sampler"))))
        return false;
    Material *material = &result->material;
    material->texture = image->texture;
    material->wrap[0] = wrap_of(sampler, "wrapS");
    material->wrap[1] = wrap_of(sampler, "wrapT");
    material->nearest = json_index(sampler, "magFilter") == SAMPLER_NEAREST;
    read_uv_mapping(info, result);
    return true;
}

static void read_factors(const cJSON *owner, const char *key, float *factors, int count) {
    double values[4];
    if (json_numbers(owner, key, values, count))
        for (int i = 0; i < count; i++)
            factors[i] = (float)values[i];
}

static bool read_metallic_roughness(Gltf *gltf, const cJSON *json, GltfMaterial *result) {
    Material *material = &result->material;
    read_factors(json, "baseColorFactor", material->color, 4);
    material->metallic = (float)json_number(json, "metallicFactor", 1);
    material->roughness = (float)json_number(json, "roughnessFactor", 1);
    const cJSON *info = json_member(json, "metallicRoughnessTexture");
    if (info) {
        const Image *image = find_image(gltf, info, false);
        if (!image)
            return false;
        material->metallic *= image->mean[2];
        material->roughness *= image->mean[1] > 0 ? image->mean[1] : 1;
    }
    return show_texture(gltf, json_member(json, "baseColorTexture"), result);
}

static bool read_specular_glossiness(Gltf *gltf, const cJSON *json, GltfMaterial *result) {
    read_factors(json, "diffuseFactor", result->material.color, 4);
    if (!json_member(json, "specularGlossinessTexture"))
        result->material.roughness = 1 - (float)json_number(json, "glossinessFactor", 1);
    return show_texture(gltf, json_member(json, "diffuseTexture"), result);
}

static bool read_emission(Gltf *gltf, const cJSON *json, GltfMaterial *result) {
    Material *material = &result->material;
    read_factors(json, "emissiveFactor", material->emissive, 3);
    double strength =
        json_number(json_extension(json, "KHR_materials_emissive_strength"), "emissiveStrength", 1);
    const cJSON *info = json_member(json, "emissiveTexture");
    bool black = material->color[0] + material->color[1] + material->color[2] == 0;
    if (info && black) { /* how exporters write an unlit texture without the extension */
        for (int i = 0; i < 3; i++) {
            material->color[i] = material->emissive[i] * (float)strength;
            material->emissive[i] = 0;
        }
        material->unlit = true;
        return show_texture(gltf, info, result);
    }
    const Image *image = info ? find_image(gltf, info, false) : NULL;
    for (int i = 0; i < 3; i++)
        material->emissive[i] *= (float)strength * (image ? image->mean_light[i] : 1);
    return image || !info;
}

static void read_transparency(const cJSON *json, Material *material) {
    material->alpha_mode = json_text_is(json, "alphaMode", "BLEND")  ? ALPHA_BLEND
                           : json_text_is(json, "alphaMode", "MASK") ? ALPHA_MASK
                                                                     : ALPHA_OPAQUE;
    material->alpha_cutoff = (float)json_number(json, "alphaCutoff", 0.5);
    if (material->alpha_mode == ALPHA_OPAQUE)
        material->color[3] = 1;
    double transmission =
        json_number(json_extension(json, "KHR_materials_transmission"), "transmissionFactor", 0);
    if (transmission > 0) {
        material->alpha_mode = ALPHA_BLEND;
        material->color[3] *= 1 - (float)fmin(transmission, 1) * (1 - clear_glass_opacity);
    }
}

/* Normal and occlusion maps are not drawn, but a missing one still shows that an upload is not complete. */
static bool check_unused_texture(Gltf *gltf, const cJSON *info) {
    const JsonList *textures = &gltf->lists[GLTF_TEXTURES];
    const JsonList *images = &gltf->lists[GLTF_IMAGES];
    uint32_t texture = json_index(info, "index");
    uint32_t image = texture < textures->count ? json_index(textures->items[texture], "source") : NO_INDEX;
    const char *uri = image < images->count ? json_text(images->items[image], "uri") : NULL;
    return !uri || strncmp(uri, "data:", 5) == 0 || gltf_read_uri(gltf, uri, &(SourceFile){0}) ||
           texture_miss(gltf->reader, &(DraftTexture){0});
}

static bool read_material(Gltf *gltf, const cJSON *json, GltfMaterial *result) {
    *result = (GltfMaterial){.material = material_white(), .uv_transform = affine_identity()};
    result->material.unlit = json_extension(json, "KHR_materials_unlit") != NULL;
    const cJSON *glossy = json_extension(json, "KHR_materials_pbrSpecularGlossiness");
    if (!(glossy ? read_specular_glossiness(gltf, glossy, result)
                 : read_metallic_roughness(gltf, json_member(json, "pbrMetallicRoughness"), result)))
        return false;
    read_transparency(json, &result->material);
    return check_unused_texture(gltf, json_member(json, "normalTexture")) &&
           check_unused_texture(gltf, json_member(json, "occlusionTexture")) &&
           (result->material.unlit || read_emission(gltf, json, result));
}

const GltfMaterial *gltf_material(Gltf *gltf, uint32_t index) {
    const cJSON *json = gltf_item(gltf, GLTF_MATERIALS, index);
    if (!json)
        return NULL;
    void **decoded = &gltf->decoded[GLTF_MATERIALS][index];
    GltfMaterial material;
    if (!*decoded && read_material(gltf, json, &material))
        *decoded = arena_copy(&gltf->arena, &material, sizeof material);
    return *decoded;
}
