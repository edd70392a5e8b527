/* Finds a 3MF package's parts, and places the objects of its build. */
#include <strings.h>

#include "scene/import/3mf/package.h"
#include "scene/import/3mf/part.h"
#include "scene/import/source/path.h"

typedef struct Pending {
    Reference reference;
    uint32_t parent, depth;
} Pending;

typedef struct Build {
    Package package;
    HashTable parts;        /* those that have been read */
    ARRAY(Pending) pending; /* the next one last */
} Build;

/* The model part nearest the top, or NULL. */
static const char *find_root_part(Source *source) {
    SourceEntries files = source_list(source, 1);
    const char *root = NULL;
    bool has_types = false;
    for (size_t i = 0; i < files.count; i++) {
        const char *path = files.items[i].path;
        bool usual = strcasecmp(path, "3D/3dmodel.model") == 0;
        has_types |= usual || strcasecmp(path, "[Content_Types].xml") == 0;
        if (usual || (!root && strcasecmp(path_extension(path), "model") == 0))
            root = path;
    }
    ARRAY_FREE(files);
    return has_types ? root : NULL;
}

bool package_is_mounted(Source *source) {
    return find_root_part(source) != NULL;
}

/* Reads a part unless that has been done. Returns its plain path, or NULL on failure. */
static const char *open_part(Build *build, const char *name) {
    const Reader *reader = build->package.reader;
    SourceFile file;
    if (!source_read(reader->source, "", name + (*name == '/'), &file, reader->error))
        return NULL;
    size_t before = build->parts.count;
    bool is_new = hash_table_intern(&build->parts, resource_key(file.path, 0), before) == before;
    return !is_new || part_read(&build->package, &file, before == 0) ? file.path : NULL;
}

static void push_components(Build *build, const Resource *object, uint32_t node, uint32_t depth) {
    for (size_t i = object->components.count; i > 0; i--)
        ARRAY_PUSH(build->pending, (Pending){object->components.items[i - 1], node, depth});
}

static bool place_object(Build *build, Pending at) {
    const Reader *reader = build->package.reader;
    const char *part = open_part(build, at.reference.part);
    uint64_t position = 0;
    if (!part)
        return false;
    if (!hash_table_find(&build->package.by_id, resource_key(part, at.reference.id), &position))
        return READER_FAIL(reader, "it places object %u, which %s lacks", at.reference.id, part);
    if (at.depth > build->package.resources.count)
        return READER_FAIL(reader, "its components form a cycle: object %u holds itself", at.reference.id);
    const Resource *object = &build->package.resources.items[position];
    DraftPlacement placement = object->mesh;
    placement.node = draft_add_node(
        reader->draft,
        &(DraftNodeDesc){.parent = at.parent, .name = object->name, .transform = &at.reference.transform});
    if (object->has_mesh)
        draft_place(reader->draft, &placement);
    push_components(build, object, placement.node, at.depth + 1);
    return draft_ok(reader->draft, reader->error);
}

static void build_free(Build *build) {
    Package *package = &build->package;
    for (size_t i = 0; i < package->resources.count; i++) {
        ARRAY_FREE(package->resources.items[i].colors);
        ARRAY_FREE(package->resources.items[i].components);
    }
    ARRAY_FREE(package->resources);
    hash_table_free(&package->by_id);
    arena_free(&package->arena);
    hash_table_free(&build->parts);
    ARRAY_FREE(build->pending);
}

bool package_read(const Reader *reader) {
    reader->draft->up = UP_Z;
    reader->draft->metres_per_unit = 0.001;
    Build build = {.package.reader = reader};
    ARRAY_PUSH(build.package.resources, (Resource){0});
    bool ok = open_part(&build, find_root_part(reader->source)) != NULL;
    if (ok)
        push_components(&build, &build.package.resources.items[0], DRAFT_ROOT, 0);
    while (ok && build.pending.count > 0)
        ok = place_object(&build, build.pending.items[--build.pending.count]);
    build_free(&build);
    return ok;
}
