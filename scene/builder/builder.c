#include "scene/builder/builder.h"

#include <string.h>

#include "scene/builder/build.h"

static bool texture_is_translucent(const DraftTexture *texture) {
    for (size_t i = 0; i < (size_t)texture->width * texture->height; i++)
        if (texture->pixels[i].a < 255)
            return true;
    return false;
}

static void write_textures(Build *build) {
    const Draft *draft = build->draft;
    writer_begin(&build->writer, PACK_TEXTURES);
    uint64_t texels = 0;
    for (size_t i = 0; i < draft->textures.count; i++) {
        SceneTexture texture = {draft->textures.items[i].width, draft->textures.items[i].height, texels};
        writer_append(&build->writer, &texture, sizeof texture);
        texels += (uint64_t)texture.width * texture.height;
    }
    writer_begin(&build->writer, PACK_TEXELS);
    for (size_t i = 0; i < draft->textures.count; i++) {
        const DraftTexture *texture = &draft->textures.items[i];
        writer_append(&build->writer, texture->pixels, sizeof(Color) * texture->width * texture->height);
    }
}

/* The draft's, and then the default one. */
static void write_materials(Build *build) {
    const Draft *draft = build->draft;
    bool *translucent_textures = memory_zeroed(draft->textures.count, sizeof(bool));
    for (size_t i = 0; i < draft->textures.count; i++)
        translucent_textures[i] = texture_is_translucent(&draft->textures.items[i]);
    build->translucent_materials = memory_zeroed(draft->materials.count + 1, sizeof(bool));
    writer_begin(&build->writer, PACK_MATERIALS);
    for (size_t i = 0; i <= draft->materials.count; i++) {
        Material material = i < draft->materials.count ? draft->materials.items[i] : material_default();
        if (material.texture >= draft->textures.count)
            material.texture = NO_INDEX;
        build->translucent_materials[i] =
            material.color[3] < 1 || (material.texture != NO_INDEX && translucent_textures[material.texture]);
        writer_append(&build->writer, &material, sizeof material);
    }
    free(translucent_textures);
}

static void write_lights(Build *build) {
    writer_begin(&build->writer, PACK_LIGHTS);
    for (size_t i = 0; i < build->draft->lights.count; i++) {
        const DraftLight *placed = &build->draft->lights.items[i];
        const Affine *space = tree_space(&build->tree, placed->node);
        Light light = placed->light;
        light.position = affine_point(space, light.position);
        light.direction = vec3_normalize(affine_vector(space, light.direction));
        writer_append(&build->writer, &light, sizeof light);
    }
}

static uint64_t write_string(Build *build, const char *text) {
    return text && *text ? writer_append(&build->writer, text, strlen(text) + 1) : 0;
}

static SceneCamera place_camera(Build *build, const DraftCamera *placed) {
    const Affine *space = tree_space(&build->tree, placed->node);
    Camera camera = placed->camera;
    camera.position = affine_point(space, camera.position);
    camera.target = affine_point(space, camera.target);
    camera.up = vec3_normalize(affine_vector(space, camera.up));
    return (SceneCamera){write_string(build, placed->name),
                         build->tree.nodes[build->tree.node_of[placed->node]].name, camera};
}

/* The strings, and the arrays that point into them. */
static void write_named(Build *build) {
    const Draft *draft = build->draft;
    Writer *writer = &build->writer;
    writer_put(writer, PACK_STRINGS, "", 1, 1);
    for (size_t i = 0; i < draft->nodes.count; i++) {
        SceneNode *node = &build->tree.nodes[build->tree.node_of[i]];
        node->name = node->name ? node->name : write_string(build, draft->nodes.items[i].name);
        node->properties =
            node->properties ? node->properties : write_string(build, draft->nodes.items[i].properties);
    }
    SceneCamera *cameras = memory_zeroed(draft->cameras.count, sizeof *cameras);
    for (size_t i = 0; i < draft->cameras.count; i++)
        cameras[i] = place_camera(build, &draft->cameras.items[i]);
    uint64_t *warnings = memory_zeroed(draft->warnings.count, sizeof *warnings);
    for (size_t i = 0; i < draft->warnings.count; i++)
        warnings[i] = write_string(build, draft->warnings.items[i]);
    writer_put(writer, PACK_NODES, build->tree.nodes, (size_t)build->tree.count + 1, sizeof(SceneNode));
    writer_put(writer, PACK_CAMERAS, cameras, draft->cameras.count, sizeof *cameras);
    writer_put(writer, PACK_WARNINGS, warnings, draft->warnings.count, sizeof *warnings);
    free(cameras);
    free(warnings);
}

static void describe_scene(Build *build) {
    const Draft *draft = build->draft;
    PackHeader *header = &build->writer.header;
    header->revision = build->desc->revision;
    header->up = draft->up == UP_Z ? UP_Z : UP_Y;
    header->metres_per_unit = isnormal(draft->metres_per_unit) ? fabs(draft->metres_per_unit) : 1;
    header->triangles = draft->triangles;
    header->focus = build_find_focus(build);
}

static bool write_sections(Build *build, Error *error) {
    build_report(build, "packing meshes", 0);
    write_materials(build);
    write_textures(build);
    write_lights(build);
    if (!build_pieces(build, error) || !build_gather_items(build, error))
        return false;
    describe_scene(build);
    build_report(build, "sorting into sectors", 0.92);
    if (!build_sectors(build, error))
        return false;
    write_named(build);
    build_report(build, "sorting into sectors", 1);
    return true;
}

bool scene_build(const BuildDesc *desc, Error *error) {
    Build build = {.desc = desc, .draft = desc->draft};
    if (!draft_ok(desc->draft, error) || !writer_open(&build.writer, desc->path, error))
        return false;
    build.tree = tree_number(desc->draft);
    build.closures = memory_zeroed(desc->draft->placements.count, sizeof *build.closures);
    bool written = write_sections(&build, error);
    tree_free(&build.tree);
    groups_free(&build.node_items);
    free(build.items.items);
    free(build.closures);
    free(build.translucent_materials);
    if (written)
        return writer_finish(&build.writer, error);
    writer_abandon(&build.writer);
    return false;
}
