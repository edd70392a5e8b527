#include "scene/scene.h"

#include <fcntl.h>
#include <stdatomic.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "scene/base/memory.h"
#include "scene/pack.h"

typedef struct MappedScene {
    Scene scene; /* first, so that a Scene's address is that of its MappedScene */
    PackHeaderPage *file;
    atomic_int references;
} MappedScene;

static bool report_damage(const char *path, Error *error) {
    return error_set(error, ERROR_STALE_PACK, "the packed scene %s is damaged; import the model again", path);
}

static bool map_descriptor(MappedScene *mapped, int descriptor, const char *path, Error *error) {
    struct stat status;
    if (fstat(descriptor, &status) != 0)
        return error_set_errno(error, "read", path);
    if (!S_ISREG(status.st_mode) || status.st_size < PACK_HEADER_SIZE)
        return report_damage(path, error);
    void *file = mmap(NULL, (size_t)status.st_size, PROT_READ, MAP_PRIVATE, descriptor, 0);
    if (file == MAP_FAILED)
        return error_set_errno(error, "map", path);
    mapped->file = file;
    mapped->scene.file_size = (size_t)status.st_size;
    return true;
}

static bool map_file(MappedScene *mapped, const char *path, Error *error) {
    int descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (descriptor < 0)
        return error_set_errno(error, "open", path);
    bool ok = map_descriptor(mapped, descriptor, path, error);
    close(descriptor);
    return ok;
}

static bool sections_fit(const PackHeader *header, size_t file_size) {
    for (int i = 0; i < PACK_SECTION_COUNT; i++) {
        uint64_t offset = header->sections[i].offset;
        if (offset % PACK_ALIGNMENT || offset > file_size || header->sections[i].size > file_size - offset)
            return false;
    }
    return header->file_size == file_size;
}

/* `count` may be NULL. */
static const void *section(const MappedScene *mapped, PackSection which, size_t element, uint32_t *count) {
    const PackHeader *header = &mapped->file->header;
    if (count)
        *count = (uint32_t)MIN(header->sections[which].size / element, NO_INDEX - 1);
    return (const uint8_t *)mapped->file + header->sections[which].offset;
}

/* Returns false when the sizes of the sections do not agree. */
static bool find_arrays(MappedScene *mapped) {
    Scene *scene = &mapped->scene;
    uint32_t beside_items[3];
    uint32_t stored_nodes = 0;
    scene->nodes = section(mapped, PACK_NODES, sizeof(SceneNode), &stored_nodes);
    scene->node_count = stored_nodes - 1;
    scene->sectors = section(mapped, PACK_SECTORS, sizeof(SceneSector), &scene->sector_count);
    scene->clusters = section(mapped, PACK_CLUSTERS, sizeof(SceneCluster), &scene->cluster_count);
    scene->items = section(mapped, PACK_ITEMS, sizeof(SceneItem), &scene->item_count);
    scene->node_items = section(mapped, PACK_NODE_ITEMS, sizeof(uint32_t), &beside_items[0]);
    scene->item_extents = section(mapped, PACK_ITEM_EXTENTS, sizeof(Extent), &beside_items[1]);
    scene->item_sectors = section(mapped, PACK_ITEM_SECTORS, sizeof(uint32_t), &beside_items[2]);
    scene->ranges = section(mapped, PACK_RANGES, sizeof(IndexRange), NULL);
    scene->pieces = section(mapped, PACK_PIECES, sizeof(ScenePiece), &scene->piece_count);
    scene->patches = section(mapped, PACK_PATCHES, sizeof(ScenePatch), &scene->patch_count);
    scene->geometry = section(mapped, PACK_GEOMETRY, 1, NULL);
    scene->geometry_size = mapped->file->header.sections[PACK_GEOMETRY].size;
    scene->materials = section(mapped, PACK_MATERIALS, sizeof(Material), &scene->material_count);
    scene->textures = section(mapped, PACK_TEXTURES, sizeof(SceneTexture), &scene->texture_count);
    scene->texels = section(mapped, PACK_TEXELS, sizeof(Color), NULL);
    scene->cameras = section(mapped, PACK_CAMERAS, sizeof(SceneCamera), &scene->camera_count);
    scene->lights = section(mapped, PACK_LIGHTS, sizeof(Light), &scene->light_count);
    scene->warnings = section(mapped, PACK_WARNINGS, sizeof(uint64_t), &scene->warning_count);
    scene->strings = section(mapped, PACK_STRINGS, 1, NULL);
    return stored_nodes >= 2 && scene->sector_count >= 1 && beside_items[0] == scene->item_count &&
           beside_items[1] == scene->item_count && beside_items[2] == scene->item_count;
}

static bool read_file(MappedScene *mapped, const char *path, Error *error) {
    Scene *scene = &mapped->scene;
    const PackHeader *header = &mapped->file->header;
    if (memcmp(header->magic, PACK_MAGIC, sizeof header->magic) != 0)
        return report_damage(path, error);
    if (header->version != PACK_VERSION)
        return error_set(error, ERROR_STALE_PACK,
                         "the packed scene %s is of version %u, not %d; import the model again", path,
                         header->version, PACK_VERSION);
    scene->revision = header->revision;
    scene->up = header->up;
    scene->metres_per_unit = header->metres_per_unit;
    scene->triangles = header->triangles;
    scene->focus = header->focus;
    if (!sections_fit(header, scene->file_size) || !find_arrays(mapped) ||
        !pack_is_consistent(header, scene) || !pack_checksum_matches(mapped->file, scene->file_size))
        return report_damage(path, error);
    pack_evict(mapped->file, scene->file_size);
    return true;
}

const Scene *scene_open(const char *path, Error *error) {
    MappedScene *mapped = memory_zeroed(1, sizeof *mapped);
    mapped->references = 1;
    if (map_file(mapped, path, error) && read_file(mapped, path, error))
        return &mapped->scene;
    scene_release(&mapped->scene);
    return NULL;
}

const Scene *scene_retain(const Scene *scene) {
    atomic_fetch_add(&((MappedScene *)scene)->references, 1);
    return scene;
}

void scene_release(const Scene *scene) {
    MappedScene *mapped = (MappedScene *)scene;
    if (!mapped || atomic_fetch_sub(&mapped->references, 1) > 1)
        return;
    if (mapped->file)
        munmap(mapped->file, scene->file_size);
    free(mapped);
}

void scene_evict_geometry(const Scene *scene) {
    pack_evict(scene->geometry, scene->geometry_size);
}

uint32_t scene_node_from(const Scene *scene, uint32_t tree_index) {
    if (tree_index < scene->node_count && scene->nodes[tree_index].tree_index == tree_index)
        return tree_index;
    uint32_t low = 0;
    for (uint32_t high = scene->node_count; low < high;) {
        uint32_t middle = low + (high - low) / 2;
        if (scene->nodes[middle].tree_index < tree_index)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

uint32_t scene_find_node(const Scene *scene, uint32_t tree_index) {
    uint32_t node = scene_node_from(scene, tree_index);
    return node < scene->node_count && scene->nodes[node].tree_index == tree_index ? node : NO_INDEX;
}

Span scene_items_of(const Scene *scene, IndexRange nodes) {
    uint32_t first = scene->nodes[nodes.first].first_item;
    return (Span){first, scene->nodes[nodes.last + 1].first_item - first};
}

Box scene_item_bounds(const Scene *scene, uint32_t item) {
    const Extent *extent = &scene->item_extents[item];
    Vec3 origin = box_center(scene->sectors[scene->item_sectors[item]].bounds);
    Vec3 center = vec3_add(origin, vec3_from_floats(extent->center));
    Vec3 half = vec3_from_floats(extent->half);
    return (Box){vec3_sub(center, half), vec3_add(center, half)};
}
