/* Walks a glTF scene into the draft, depth first. */
#include "scene/import/gltf/fixtures.h"
#include "scene/import/gltf/hierarchy.h"
#include "scene/import/gltf/mesh.h"
#include "scene/import/gltf/properties.h"

/* One of the file's nodes or cameras, and the draft's node that it belongs to. */
typedef struct Link {
    uint32_t index, node;
} Link;

typedef struct Walk {
    Gltf *gltf;
    Draft *draft;
    Hierarchy hierarchy;
    ARRAY(Link) pending; /* nodes, the next one last */
    ARRAY(Link) cameras;
} Walk;

/* A skinned mesh follows its joints alone, so the joints undo the transform of the mesh's own node. */
static bool read_skin(Walk *walk, uint32_t node, uint32_t skin, Arena *arena, Pose *pose) {
    Gltf *gltf = walk->gltf;
    const cJSON *json = gltf_item(gltf, GLTF_SKINS, skin);
    JsonList joints = json_list(json_member(json, "joints"), arena);
    const Accessor *bindings = NULL;
    if (!json ||
        !gltf_find_accessor(gltf, json, "inverseBindMatrices", (uint32_t)joints.count, 16, &bindings))
        return false;
    Affine to_node = hierarchy_world_transform(gltf, &walk->hierarchy, node);
    if (!affine_invert(&to_node, &to_node))
        return true;
    Affine *maps = ARENA_NEW(arena, Affine, joints.count);
    for (uint32_t i = 0; i < joints.count; i++) {
        uint32_t joint = json_as_index(joints.items[i]);
        if (!gltf_node(gltf, joint))
            return false;
        Affine world = hierarchy_world_transform(gltf, &walk->hierarchy, joint);
        maps[i] = affine_multiply(&to_node, &world);
        if (bindings) {
            double matrix[16];
            accessor_read(bindings, i, matrix, 16);
            Affine binding = affine_from_matrix(matrix);
            maps[i] = affine_multiply(&maps[i], &binding);
        }
    }
    pose->joints = maps;
    pose->joint_count = joints.count;
    return true;
}

static const GltfMesh *read_node_mesh(Walk *walk, uint32_t index, Arena *arena) {
    static const GltfMesh none = {0};
    const GltfNode *node = &walk->gltf->nodes.items[index];
    if (node->mesh == NO_INDEX)
        return &none;
    Pose pose = {.weights = json_member(node->rest, "weights")};
    uint32_t skin = json_index(node->rest, "skin");
    if (skin != NO_INDEX && !read_skin(walk, index, skin, arena, &pose))
        return NULL;
    return gltf_mesh(walk->gltf, node->mesh, pose);
}

static void place_mesh(Draft *draft, const GltfMesh *mesh, uint32_t node) {
    for (size_t i = 0; i < mesh->part_count; i++) {
        DraftPlacement placement = mesh->parts[i];
        placement.node = node;
        draft_place(draft, &placement);
    }
}

static bool add_instances(Walk *walk, const cJSON *attributes, const GltfMesh *mesh, uint32_t parent) {
    Gltf *gltf = walk->gltf;
    const Accessor *first = gltf_accessor(gltf, json_as_index(attributes->child));
    const Accessor *translations = NULL;
    const Accessor *rotations = NULL;
    const Accessor *scales = NULL;
    if (!first || !gltf_find_accessor(gltf, attributes, "TRANSLATION", first->count, 3, &translations) ||
        !gltf_find_accessor(gltf, attributes, "ROTATION", first->count, 4, &rotations) ||
        !gltf_find_accessor(gltf, attributes, "SCALE", first->count, 3, &scales))
        return false;
    for (uint32_t i = 0; i < first->count && draft_ok(walk->draft, NULL); i++) {
        Vec3 translation = vec3(0, 0, 0);
        Vec3 scale = vec3(1, 1, 1);
        double rotation[4] = {0, 0, 0, 1};
        if (translations)
            accessor_read(translations, i, translation.at, 3);
        if (rotations)
            accessor_read(rotations, i, rotation, 4);
        if (scales)
            accessor_read(scales, i, scale.at, 3);
        Affine transform = affine_from_parts(translation, rotation, scale);
        DraftNodeDesc instance = {.parent = parent, .name = mesh->name, .transform = &transform};
        place_mesh(walk->draft, mesh, draft_add_node(walk->draft, &instance));
    }
    return true;
}

static void push_children(Walk *walk, const uint32_t *children, uint32_t count, uint32_t parent) {
    while (count > 0)
        ARRAY_PUSH(walk->pending, (Link){children[--count], parent});
}

static bool add_node(Walk *walk, Link link, Arena *scratch) {
    const GltfNode *node = &walk->gltf->nodes.items[link.index];
    const GltfMesh *mesh = read_node_mesh(walk, link.index, scratch);
    if (!mesh)
        return false;
    DraftNodeDesc desc = {.parent = link.node,
                          .name = node->name ? node->name : mesh->name,
                          .properties = properties_merge(mesh->properties, node->properties, scratch),
                          .transform = node->transform};
    uint32_t added = draft_add_node(walk->draft, &desc);
    push_children(walk, node->children, node->child_count, added);
    if (json_member(node->rest, "camera"))
        ARRAY_PUSH(walk->cameras, (Link){json_index(node->rest, "camera"), added});
    const cJSON *light = json_extension(node->rest, "KHR_lights_punctual");
    if (light && !gltf_add_light(walk->gltf, json_index(light, "light"), added))
        return false;
    const cJSON *instances = json_member(json_extension(node->rest, "EXT_mesh_gpu_instancing"), "attributes");
    if (instances && instances->child && node->mesh != NO_INDEX)
        return add_instances(walk, instances, mesh, added);
    place_mesh(walk->draft, mesh, added);
    return true;
}

static int compare_links(const void *a, const void *b) {
    const Link *first = a;
    const Link *second = b;
    if (first->index != second->index)
        return first->index < second->index ? -1 : 1;
    return (first->node > second->node) - (first->node < second->node);
}

static bool add_cameras(Walk *walk) {
    if (walk->cameras.count > 1)
        qsort(walk->cameras.items, walk->cameras.count, sizeof(Link), compare_links);
    for (size_t i = 0; i < walk->cameras.count; i++)
        if (!gltf_add_camera(walk->gltf, walk->cameras.items[i].index, walk->cameras.items[i].node))
            return false;
    return true;
}

static bool walk_nodes(Walk *walk) {
    push_children(walk, walk->hierarchy.roots, walk->hierarchy.root_count, DRAFT_ROOT);
    for (size_t done = 1; walk->pending.count > 0; done++) {
        Arena scratch = {0};
        bool ok = add_node(walk, walk->pending.items[--walk->pending.count], &scratch);
        arena_free(&scratch);
        if (!ok || !reader_advance(walk->gltf->reader, done, walk->hierarchy.size))
            return false;
    }
    return add_cameras(walk);
}

/* A library of meshes with no nodes would otherwise be an empty picture. */
static void give_meshes_nodes(Gltf *gltf) {
    for (uint32_t mesh = 0; mesh < gltf->lists[GLTF_MESHES].count; mesh++) {
        ARRAY_PUSH(gltf->nodes, (GltfNode){.mesh = mesh});
        draft_warn(gltf->reader->draft, "the file has no nodes, so each of its meshes is shown once");
    }
}

bool gltf_read_scene(Gltf *gltf) {
    Walk walk = {.gltf = gltf, .draft = gltf->reader->draft};
    if (gltf->nodes.count == 0 && gltf->lists[GLTF_SCENES].count == 0)
        give_meshes_nodes(gltf);
    if (cJSON_GetArraySize(json_member(gltf->root, "animations")) > 0)
        draft_warn(walk.draft, "animations are not played: the model is shown in its default pose");
    bool ok = hierarchy_read(gltf, &walk.hierarchy) && walk_nodes(&walk);
    ARRAY_FREE(walk.pending);
    ARRAY_FREE(walk.cameras);
    return ok;
}
