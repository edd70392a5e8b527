#include "scene/import/gltf/extensions.h"

#include "scene/base/buffer.h"

static const char *const supported[] = {"EXT_mesh_gpu_instancing", "EXT_meshopt_compression",
                                        "EXT_texture_webp",        "KHR_draco_mesh_compression",
                                        "KHR_lights_punctual",     "KHR_materials_emissive_strength",
                                        "KHR_materials_unlit",     "KHR_mesh_quantization",
                                        "KHR_texture_transform",   NULL};

/* These refine a material, which is still itself without them. */
static const char *const approximated[] = {"KHR_materials_anisotropy",
                                           "KHR_materials_clearcoat",
                                           "KHR_materials_diffuse_transmission",
                                           "KHR_materials_dispersion",
                                           "KHR_materials_ior",
                                           "KHR_materials_iridescence",
                                           "KHR_materials_pbrSpecularGlossiness",
                                           "KHR_materials_sheen",
                                           "KHR_materials_specular",
                                           "KHR_materials_transmission",
                                           "KHR_materials_variants",
                                           "KHR_materials_volume",
                                           NULL};

static bool is_among(const char *name, const char *const *names) {
    while (*names && strcmp(name, *names) != 0)
        names++;
    return *names != NULL;
}

static const char *name_of(const cJSON *item) {
    return cJSON_IsString(item) ? item->valuestring : "(not a name)";
}

bool extensions_check(const Reader *reader, const cJSON *root) {
    Buffer refused = {0};
    const cJSON *item = NULL;
    cJSON_ArrayForEach(item, json_member(root, "extensionsRequired")) {
        if (is_among(name_of(item), approximated))
            draft_warn(reader->draft, "the look of %s is only approximated", name_of(item));
        else if (!is_among(name_of(item), supported))
            buffer_printf(&refused, "%s%.100s", refused.size ? ", " : "", name_of(item));
    }
    cJSON_ArrayForEach(item, json_member(root, "extensionsUsed")) {
        if (!is_among(name_of(item), supported) && !is_among(name_of(item), approximated))
            draft_warn(reader->draft, "the optional extension %.100s is not read", name_of(item));
    }
    bool ok = refused.size == 0 ||
              error_set(reader->error, ERROR_UNSUPPORTED_EXTENSION,
                        "it requires a glTF extension that is not supported: %.600s; export it without",
                        refused.bytes);
    buffer_free(&refused);
    return ok;
}
