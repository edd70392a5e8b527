#include "scene/import/reveal/sector.h"

#include "scene/import/gltf/hierarchy.h"
#include "scene/import/gltf/material.h"
#include "scene/import/gltf/primitive.h"
#include "scene/import/reveal/reveal.h"
#include "scene/import/reveal/shape.h"

static const char tree_index_key[] = "_treeIndex";

void reveal_model_free(RevealModel *model) {
    hash_table_free(&model->nodes);
    hash_table_free(&model->templates);
}

static const cJSON *instance_attributes(const GltfNode *node) {
    return json_member(json_extension(node->rest, "EXT_mesh_gpu_instancing"), "attributes");
}

/* NULL when the node has none. */
static const cJSON *first_primitive(const Gltf *gltf, const GltfNode *node) {
    const JsonList *meshes = &gltf->lists[GLTF_MESHES];
    const cJSON *mesh = node->mesh < meshes->count ? meshes->items[node->mesh] : NULL;
    return cJSON_GetArrayItem(json_member(mesh, "primitives"), 0);
}

bool reveal_is_sector(const Gltf *gltf) {
    for (size_t i = 0; i < gltf->nodes.count; i++) {
        const GltfNode *node = &gltf->nodes.items[i];
        if (json_member(instance_attributes(node), tree_index_key) ||
            (node->name && strstr(node->name, "TriangleMesh") &&
             json_member(json_member(first_primitive(gltf, node), "attributes"), tree_index_key)))
            return true;
    }
    return false;
}

static bool find_node(RevealModel *model, uint32_t tree_index, uint32_t *node) {
    Draft *draft = model->reader->draft;
    if (tree_index == NO_INDEX)
        return READER_FAIL(model->reader, "a tree index is negative, or too large");
    *node = DRAFT_ROOT;
    if (tree_index > 0)
        *node = (uint32_t)hash_table_intern(&model->nodes, hash_of(&tree_index, sizeof tree_index),
                                            draft->nodes.count);
    if (*node == draft->nodes.count)
        draft_add_node(draft, &(DraftNodeDesc){.tree_index = tree_index});
    return draft_ok(draft, model->reader->error);
}

/* Reveal's colours are sRGB, whether or not they are marked as normalised, and their alpha means nothing. */
static Color read_color(const Accessor *colors, uint32_t element) {
    Accessor normalized = *colors;
    normalized.normalized = true;
    double levels[3];
    accessor_read(&normalized, element, levels, 3);
    return (Color){color_level(levels[0]), color_level(levels[1]), color_level(levels[2]), 255};
}

/* Many parts in one mesh, each vertex marked with its tree index. */
typedef struct Merged {
    Primitive *primitive;
    const Accessor *tree_indices, *colors;
    float *positions, *uvs;
    Material material; /* where there are no colours */
} Merged;

/* `triangles` have their number in the low half. */
static bool add_part(RevealModel *model, const Merged *merged, const uint64_t *triangles, size_t count) {
    Arena arena = {0};
    float(*positions)[3] = arena_alloc(&arena, 3 * count, sizeof *positions);
    float(*uvs)[2] = merged->uvs ? arena_alloc(&arena, 3 * count, sizeof *uvs) : NULL;
    Color *colors = merged->colors ? ARENA_NEW(&arena, Color, 3 * count) : NULL;
    for (size_t corner = 0; corner < 3 * count; corner++) {
        size_t vertex =
            merged->primitive->mesh.indices[3 * (triangles[corner / 3] & UINT32_MAX) + corner % 3];
        memcpy(positions[corner], merged->positions + 3 * vertex, sizeof *positions);
        if (uvs)
            memcpy(uvs[corner], merged->uvs + 2 * vertex, sizeof *uvs);
        if (colors)
            colors[corner] = read_color(merged->colors, merged->primitive->elements[vertex]);
    }
    bool one_color = colors && colors_are_alike(colors, 3 * count);
    Draft *draft = model->reader->draft;
    DraftMesh mesh = {.vertex_count = (uint32_t)(3 * count),
                      .positions = (float *)positions,
                      .uvs = (float *)uvs,
                      .colors = one_color ? NULL : colors};
    Material material = one_color ? material_of_color(colors[0])
                        : colors  ? material_white()
                                  : merged->material;
    DraftPlacement placement = {.mesh = draft_add_mesh(draft, &mesh),
                                .material = draft_add_material(draft, &material)};
    arena_free(&arena);
    if (!find_node(model, (uint32_t)(triangles[0] >> 32), &placement.node))
        return false;
    draft_place(draft, &placement);
    return true;
}

static int compare_keys(const void *a, const void *b) {
    return (*(const uint64_t *)a > *(const uint64_t *)b) - (*(const uint64_t *)a < *(const uint64_t *)b);
}

static bool split_merged(RevealModel *model, const Merged *merged) {
    Primitive *primitive = merged->primitive;
    size_t count = primitive->mesh.index_count / 3;
    uint64_t *keys = ARENA_NEW(&primitive->arena, uint64_t, count);
    for (size_t i = 0; i < count; i++) {
        uint32_t element = primitive->elements[primitive->mesh.indices[3 * i]];
        keys[i] = (uint64_t)accessor_index(merged->tree_indices, element) << 32 | i;
    }
    qsort(keys, count, sizeof *keys, compare_keys);
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && keys[end] >> 32 == keys[first] >> 32)
            end++;
        if (!add_part(model, merged, keys + first, end - first))
            return false;
    }
    return true;
}

/* Reveal takes only the texture from a material: opaque, and clamped at its edges. */
static bool read_texture(Merged *merged) {
    Primitive *primitive = merged->primitive;
    if (merged->colors || !json_member(primitive->json, "material"))
        return true;
    const GltfMaterial *given = gltf_material(primitive->gltf, json_index(primitive->json, "material"));
    if (!given ||
        (given->material.texture != NO_INDEX && !primitive_floats(primitive, "TEXCOORD_0", 2, &merged->uvs)))
        return false;
    if (merged->uvs) {
        merged->material = material_white();
        merged->material.texture = given->material.texture;
        merged->material.wrap[0] = merged->material.wrap[1] = WRAP_CLAMP;
    }
    return true;
}

static bool read_merged(RevealModel *model, Primitive *primitive) {
    Merged merged = {.primitive = primitive, .material = material_default()};
    if (!primitive_attribute(primitive, tree_index_key, 1, &merged.tree_indices) ||
        !primitive_attribute(primitive, "COLOR_0", 3, &merged.colors) ||
        !primitive_floats(primitive, "POSITION", 3, &merged.positions) || !read_texture(&merged))
        return false;
    if (!merged.tree_indices || primitive->mesh.topology != TOPOLOGY_TRIANGLES)
        return READER_FAIL(model->reader, "a sector's mesh is not a list of triangles with tree indices");
    return split_merged(model, &merged);
}

static uint32_t find_template(RevealModel *model, const Template *template) {
    Draft *draft = model->reader->draft;
    uint64_t mesh =
        hash_table_intern(&model->templates, hash_of(template, sizeof *template), draft->meshes.count);
    return mesh < draft->meshes.count ? (uint32_t)mesh : template_add_mesh(template, draft);
}

typedef struct Instances {
    const ShapeType *type;
    uint32_t mesh; /* that all of them show; NO_INDEX for primitives */
    const Accessor *tree_indices, *colors;
    const Accessor *fields[SHAPE_MAX_FIELDS];
} Instances;

static bool add_instance(RevealModel *model, const Instances *instances, uint32_t index) {
    Draft *draft = model->reader->draft;
    Affine transform;
    DraftPlacement placement = {.mesh = instances->mesh, .material = NO_INDEX, .transform = &transform};
    if (!find_node(model, accessor_index(instances->tree_indices, index), &placement.node))
        return false;
    Template template;
    if (!shape_fit(instances->type, instances->fields, index, draft->metres_per_unit, &template,
                   &transform)) {
        draft_warn(draft, "shapes in a %s with impossible measures were left out", instances->type->name);
        return true;
    }
    if (placement.mesh == NO_INDEX)
        placement.mesh = find_template(model, &template);
    if (instances->colors) {
        Material material = material_of_color(read_color(instances->colors, index));
        placement.material = draft_add_material(draft, &material);
    }
    draft_place(draft, &placement);
    return true;
}

static bool read_instances(RevealModel *model, Gltf *gltf, const cJSON *attributes, Instances instances) {
    if (!gltf_find_accessor(gltf, attributes, tree_index_key, 0, 1, &instances.tree_indices))
        return false;
    if (!instances.tree_indices)
        return READER_FAIL(model->reader, "its %s lacks %s", instances.type->name, tree_index_key);
    uint32_t count = instances.tree_indices->count;
    if (!gltf_find_accessor(gltf, attributes, "_color", count, 3, &instances.colors) ||
        !shape_find_fields(instances.type, gltf, attributes, count, instances.fields))
        return false;
    for (uint32_t i = 0; i < count; i++)
        if (!add_instance(model, &instances, i))
            return false;
    return true;
}

static bool read_instanced(RevealModel *model, Primitive *primitive, const cJSON *attributes) {
    float *positions = NULL;
    if (!primitive_floats(primitive, "POSITION", 3, &positions))
        return false;
    primitive->mesh.positions = positions;
    Instances instances = {.type = shape_type_find("InstanceMesh"),
                           .mesh = draft_add_mesh(model->reader->draft, &primitive->mesh)};
    return read_instances(model, primitive->gltf, attributes, instances);
}

static bool read_mesh(RevealModel *model, Gltf *gltf, const GltfNode *node) {
    const cJSON *mesh = gltf_item(gltf, GLTF_MESHES, node->mesh);
    const cJSON *attributes = instance_attributes(node);
    const cJSON *json = NULL;
    cJSON_ArrayForEach(json, json_member(mesh, "primitives")) {
        Primitive primitive;
        bool ok = primitive_open(gltf, json, &primitive);
        if (ok && primitive.mesh.index_count > 0)
            ok = attributes ? read_instanced(model, &primitive, attributes) : read_merged(model, &primitive);
        primitive_close(&primitive);
        if (!ok)
            return false;
    }
    return mesh != NULL;
}

static bool read_node(RevealModel *model, Gltf *gltf, const GltfNode *node) {
    const char *name = node->name ? node->name : "";
    const ShapeType *type = shape_type_find(name);
    const cJSON *attributes = instance_attributes(node);
    if (attributes && type && type->fit)
        return read_instances(model, gltf, attributes, (Instances){.type = type, .mesh = NO_INDEX});
    if (node->mesh != NO_INDEX)
        return read_mesh(model, gltf, node);
    if (attributes)
        draft_warn(model->reader->draft, "shapes of the unknown type \"%.60s\" were left out", name);
    return true;
}

bool sector_read(RevealModel *model, Gltf *gltf) {
    Hierarchy hierarchy;
    if (!hierarchy_read(gltf, &hierarchy))
        return false;
    for (uint32_t i = 0; i < hierarchy.root_count; i++)
        if (!read_node(model, gltf, &gltf->nodes.items[hierarchy.roots[i]]))
            return false;
    return true;
}
