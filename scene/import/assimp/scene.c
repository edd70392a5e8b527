/* Assimp's nodes, axes and units. */
#include "scene/import/assimp/convert.h"

typedef struct Pending {
    const struct aiNode *node;
    uint32_t parent;
    Affine inherited; /* from the nodes above it that the draft does not get */
} Pending;

typedef struct Walk {
    Conversion conversion;
    Draft *draft;
    Parts *meshes;
    ARRAY(Pending) pending; /* the next one last */
} Walk;

static bool place_meshes(Walk *walk, const struct aiNode *given, uint32_t node) {
    const struct aiScene *scene = walk->conversion.scene;
    Affine origin = affine_translation(walk->conversion.input->origin);
    for (unsigned i = 0; i < given->mNumMeshes; i++) {
        if (given->mMeshes[i] >= scene->mNumMeshes)
            return READER_FAIL(walk->conversion.input->reader, "a node shows a mesh that does not exist");
        Parts *parts = &walk->meshes[given->mMeshes[i]];
        if (!parts->is_converted &&
            !convert_mesh(&walk->conversion, scene->mMeshes[given->mMeshes[i]], parts))
            return false;
        for (int part = 0; part < parts->count; part++) {
            DraftPlacement placement = parts->placements[part];
            placement.node = node;
            placement.transform = &origin;
            draft_place(walk->draft, &placement);
        }
    }
    return true;
}

static Affine affine_of(const struct aiMatrix4x4 *m) {
    return (Affine){{vec3(m->a1, m->b1, m->c1), vec3(m->a2, m->b2, m->c2), vec3(m->a3, m->b3, m->c3)},
                    vec3(m->a4, m->b4, m->c4)};
}

/* NULL for a name that Assimp made up. */
static const char *own_name(const struct aiString *name) {
    const char *text = name->data;
    return !*text || strstr(text, "$ColladaAutoName$") || (*text == '<' && text[name->length - 1] == '>')
               ? NULL
               : text;
}

static uint32_t add_node(Walk *walk, const struct aiNode *given, uint32_t parent, const Affine *transform) {
    const struct aiScene *scene = walk->conversion.scene;
    FormatKind kind = walk->conversion.input->kind;
    const char *name = own_name(&given->mName);
    size_t prefix = strlen(INPUT_NODE_PREFIX);
    if ((kind == FORMAT_OBJ || kind == FORMAT_STL) && name && strncmp(name, INPUT_NODE_PREFIX, prefix) == 0)
        return (uint32_t)strtoul(name + prefix, NULL, 10);
    if (given == scene->mRootNode)
        name = NULL;
    else if (!name && given->mNumMeshes > 0 && given->mMeshes[0] < scene->mNumMeshes)
        name = own_name(&scene->mMeshes[given->mMeshes[0]]->mName);
    Arena *arena = &walk->conversion.input->arena;
    return draft_add_node(walk->draft,
                          &(DraftNodeDesc){.parent = parent,
                                           .name = name,
                                           .properties = convert_metadata(given->mMetaData, arena),
                                           .transform = transform});
}

/* Assimp's root, and the nodes that it adds for an FBX node's pivots, are not the file's. */
static bool visit(Walk *walk, Pending at) {
    const struct aiNode *given = at.node;
    bool is_root = given == walk->conversion.scene->mRootNode;
    Affine own = is_root ? affine_identity() : affine_of(&given->mTransformation);
    Affine transform = affine_multiply(&at.inherited, &own);
    if (given->mNumMeshes > 0 || !(is_root || strstr(given->mName.data, "_$AssimpFbx$_"))) {
        at.parent = add_node(walk, given, at.parent, &transform);
        transform = affine_identity();
    }
    for (unsigned i = given->mNumChildren; i > 0; i--)
        if (given->mChildren[i - 1])
            ARRAY_PUSH(walk->pending, (Pending){given->mChildren[i - 1], at.parent, transform});
    return place_meshes(walk, given, at.parent) &&
           draft_ok(walk->draft, walk->conversion.input->reader->error);
}

/* Sets the draft's up axis and unit. Positions stay as the file has them, unless its up is neither +Y nor +Z:
 * returns the turn that such a model needs. */
static Affine read_axes(Draft *draft, FormatKind kind, const struct aiScene *scene) {
    Vec3 up = draft->up == UP_Z ? vec3(0, 0, 1) : vec3(0, 1, 0);
    double unit = draft->metres_per_unit;
    if (kind == FORMAT_COLLADA) { /* Assimp's root converts to Y-up and metres */
        Affine root = affine_of(&scene->mRootNode->mTransformation);
        unit = vec3_length(root.axis[0]);
        up = vec3_normalize(vec3(root.axis[0].y, root.axis[1].y, root.axis[2].y));
    } else if (kind == FORMAT_FBX) {
        double axis = metadata_number(scene->mMetaData, "UpAxis", 1);
        up = vec3_scale(vec3(axis == 0, axis != 0 && axis != 2, axis == 2),
                        metadata_number(scene->mMetaData, "UpAxisSign", 1) < 0 ? -1 : 1);
        unit = metadata_number(scene->mMetaData, "UnitScaleFactor", 1) / 100;
    }
    draft->metres_per_unit = unit > 0 && isfinite(unit) ? unit : 1;
    draft->up = up.z > 0.5 ? UP_Z : UP_Y;
    if (!(up.y < 0.5 && up.z < 0.5))
        return affine_identity();
    draft_warn(draft, "the model's up axis is neither +Y nor +Z, so it was turned to +Y");
    return affine_rotation(up.y < -0.5 ? vec3(1, 0, 0) : vec3_cross(up, vec3(0, 1, 0)), acos(up.y));
}

bool convert_scene(Input *input, const struct aiScene *scene) {
    Walk walk = {.conversion = {.input = input, .scene = scene},
                 .draft = input->reader->draft,
                 .meshes = ARENA_NEW(&input->arena, Parts, scene->mNumMeshes)};
    if (scene->mNumAnimations > 0)
        draft_warn(walk.draft, "animations are not played: the model is shown in its default pose");
    ARRAY_PUSH(walk.pending,
               (Pending){scene->mRootNode, DRAFT_ROOT, read_axes(walk.draft, input->kind, scene)});
    bool ok = true;
    while (ok && walk.pending.count > 0)
        ok = visit(&walk, walk.pending.items[--walk.pending.count]);
    ARRAY_FREE(walk.pending);
    hash_table_free(&walk.conversion.textures);
    return ok;
}
