#include "scene/pack.h"

#include <stdatomic.h>
#include <sys/mman.h>
#include <unistd.h>

#include "scene/base/hash_table.h"
#include "scene/base/memory.h"
#include "scene/base/parallel.h"
#include "scene/base/utf8.h"

enum {
    PIECES_PER_TASK = 128
};

void pack_evict(const void *start, size_t size) {
    size_t page = (size_t)sysconf(_SC_PAGESIZE);
    size_t skipped = (page - (uintptr_t)start % page) % page;
    if (size > skipped)
        madvise((char *)start + skipped, (size - skipped) / page * page, MADV_DONTNEED);
}

typedef struct Body {
    const uint8_t *bytes;
    size_t size;
    Hash *block_hashes;
} Body;

static void hash_block(void *context, size_t block) {
    const Body *body = context;
    const uint8_t *start = body->bytes + block * PACK_BLOCK_SIZE;
    size_t size = MIN(PACK_BLOCK_SIZE, body->size - block * PACK_BLOCK_SIZE);
    body->block_hashes[block] = hash_of(start, size);
    pack_evict(start, size);
}

bool pack_checksum_matches(const PackHeaderPage *file, size_t size) {
    Body body = {.bytes = (const uint8_t *)(file + 1), .size = size - sizeof *file};
    size_t blocks = (body.size + PACK_BLOCK_SIZE - 1) / PACK_BLOCK_SIZE;
    body.block_hashes = memory_zeroed(blocks, sizeof(Hash));
    parallel_for(blocks, hash_block, &body);
    Hash folded = {0};
    for (size_t i = 0; i < blocks; i++)
        HASH_ADD(&folded, body.block_hashes[i]);
    free(body.block_hashes);
    return hash_equal(pack_checksum(file, folded), file->header.checksum);
}

typedef struct Audit {
    const Scene *scene;
    size_t string_size, range_count, texel_count;
    atomic_bool failed;
} Audit;

static bool span_fits(Span span, size_t count) {
    return (uint64_t)span.first + span.count <= count;
}

/* These two see all of a scene's geometry, so they take sixteen bytes at a time. */
typedef float FourFloats __attribute__((vector_size(16), aligned(4), may_alias));
typedef uint8_t SixteenBytes __attribute__((vector_size(16), aligned(1), may_alias));

/* Zero times a number is zero only if that is finite. */
static bool all_finite(const float *values, size_t count) {
    FourFloats sums = {0};
    for (size_t i = 0; i + 4 <= count; i += 4)
        sums += 0 * *(const FourFloats *)(values + i);
    float sum = sums[0] + sums[1] + sums[2] + sums[3];
    for (size_t i = count - count % 4; i < count; i++)
        sum += 0 * values[i];
    return sum == 0;
}

static bool all_below(const uint8_t *values, size_t count, uint8_t limit) {
    SixteenBytes faults = {0};
    for (size_t i = 0; i + 16 <= count; i += 16)
        faults |= (SixteenBytes)(*(const SixteenBytes *)(values + i) >= limit);
    bool below = true;
    for (size_t i = 0; i < 16; i++)
        below &= !faults[i] && (i >= count || values[count - 1 - i] < limit);
    return below;
}

static bool extent_is_sound(const Extent *extent) {
    return all_finite(extent->center, 3) && all_finite(extent->half, 3);
}

static bool box_is_sound(Box box) {
    return box_is_empty(box) || isfinite(vec3_length(box_size(box)));
}

static bool string_is_sound(const Audit *audit, uint64_t offset) {
    return offset < audit->string_size && (offset == 0 || audit->scene->strings[offset - 1] == '\0');
}

static bool node_set_is_sound(const Audit *audit, Span span) {
    if (!span_fits(span, audit->range_count))
        return false;
    IndexSet set = scene_index_set(audit->scene, span);
    for (size_t i = 0; i < set.count; i++)
        if (set.ranges[i].first > set.ranges[i].last || set.ranges[i].last >= audit->scene->node_count ||
            (i > 0 && set.ranges[i].first <= set.ranges[i - 1].last))
            return false;
    return true;
}

static bool node_is_placed_soundly(const SceneNode *nodes, uint32_t index) {
    const SceneNode *node = &nodes[index];
    return node->parent < index && node->tree_index > nodes[index - 1].tree_index &&
           node->tree_index != NO_INDEX && node->subtree_size > 0 &&
           (uint64_t)index + node->subtree_size <= (uint64_t)node->parent + nodes[node->parent].subtree_size;
}

static bool nodes_are_sound(const Audit *audit) {
    const Scene *scene = audit->scene;
    const SceneNode *nodes = scene->nodes;
    if (nodes[0].parent != NO_INDEX || nodes[0].tree_index != 0 || nodes[0].first_item != 0 ||
        nodes[0].subtree_size != scene->node_count ||
        nodes[scene->node_count].first_item != scene->item_count)
        return false;
    for (uint32_t i = 0; i < scene->node_count; i++)
        if ((i > 0 && !node_is_placed_soundly(nodes, i)) || nodes[i].first_item > nodes[i + 1].first_item ||
            !string_is_sound(audit, nodes[i].name) || !string_is_sound(audit, nodes[i].properties) ||
            !box_is_sound(nodes[i].bounds))
            return false;
    return true;
}

static bool items_are_sound(const Audit *audit) {
    const Scene *scene = audit->scene;
    for (uint32_t i = 0; i < scene->item_count; i++) {
        const SceneItem *item = &scene->items[i];
        bool finite = isfinite(item->origin.x + item->origin.y + item->origin.z + item->scale) &&
                      all_finite(item->axis[0], 3) && all_finite(item->axis[1], 3) &&
                      all_finite(item->axis[2], 3) && extent_is_sound(&scene->item_extents[i]);
        if (!finite || item->node >= scene->node_count || item->piece >= scene->piece_count ||
            item->material >= scene->material_count || scene->item_sectors[i] >= scene->sector_count ||
            scene->node_items[i] >= scene->item_count)
            return false;
    }
    return true;
}

static bool clusters_are_sound(const Audit *audit) {
    const Scene *scene = audit->scene;
    uint32_t next_item = 0;
    for (uint32_t i = 0; i < scene->cluster_count; i++) {
        const SceneCluster *cluster = &scene->clusters[i];
        if (cluster->items.first != next_item || cluster->items.count > CLUSTER_MAX_ITEMS ||
            !span_fits(cluster->items, scene->item_count) || !extent_is_sound(&cluster->extent) ||
            !node_set_is_sound(audit, cluster->nodes))
            return false;
        next_item += cluster->items.count;
    }
    return next_item == scene->item_count;
}

static bool sector_is_sound(const Audit *audit, uint32_t index) {
    const Scene *scene = audit->scene;
    const SceneSector *sector = &scene->sectors[index];
    if ((index == 0 ? sector->parent != NO_INDEX : sector->parent >= index) ||
        !span_fits(sector->children, scene->sector_count) || sector->children.count > SECTOR_MAX_CHILDREN ||
        !span_fits(sector->clusters, scene->cluster_count) ||
        (sector->children.count && sector->clusters.count) || !box_is_sound(sector->bounds) ||
        !node_set_is_sound(audit, sector->nodes))
        return false;
    for (uint32_t i = 0; i < sector->children.count; i++)
        if (scene->sectors[sector->children.first + i].parent != index)
            return false;
    for (uint32_t i = 0; i < sector->clusters.count; i++) {
        Span items = scene->clusters[sector->clusters.first + i].items;
        if (items.count == 0 || scene->item_sectors[items.first] != index)
            return false;
    }
    int depth = 0;
    for (uint32_t above = index; above != 0 && depth <= SECTOR_MAX_DEPTH;
         above = scene->sectors[above].parent)
        depth++;
    return depth <= SECTOR_MAX_DEPTH;
}

static bool patch_is_sound(const Scene *scene, const ScenePiece *piece, const ScenePatch *patch) {
    if (patch->vertex_count > PATCH_MAX_VERTICES || patch->primitive_count > PATCH_MAX_PRIMITIVES ||
        patch->primitive_count == 0 || !extent_is_sound(&patch->extent) ||
        4 * (size_t)patch->offset + pack_patch_size(piece->flags, patch) + PATCH_PADDING >
            scene->geometry_size)
        return false;
    PatchData data = scene_patch_data(scene, piece, patch);
    return all_below(data.corners[0], 3 * (size_t)patch->primitive_count, (uint8_t)patch->vertex_count) &&
           all_finite(data.x, 3 * (size_t)patch->vertex_count);
}

/* Widens `touched`, a range of patch offsets, by those that were read. */
static bool piece_is_sound(const Scene *scene, const ScenePiece *piece, IndexRange *touched) {
    if (piece->topology > TOPOLOGY_POINTS || piece->level_count < 1 ||
        piece->level_count > PIECE_MAX_LEVELS || !extent_is_sound(&piece->mesh_extent))
        return false;
    for (uint32_t level = 0; level < piece->level_count; level++) {
        Span patches = piece->levels[level].patches;
        if (!span_fits(patches, scene->patch_count) || !isfinite(piece->levels[level].error))
            return false;
        for (uint32_t i = 0; i < patches.count; i++) {
            const ScenePatch *patch = &scene->patches[patches.first + i];
            if (!patch_is_sound(scene, piece, patch))
                return false;
            *touched = (IndexRange){MIN(touched->first, patch->offset), MAX(touched->last, patch->offset)};
        }
    }
    return true;
}

static void audit_pieces(void *context, size_t task) {
    Audit *audit = context;
    const Scene *scene = audit->scene;
    IndexRange touched = {UINT32_MAX, 0};
    for (size_t i = task * PIECES_PER_TASK; i < MIN((task + 1) * PIECES_PER_TASK, scene->piece_count); i++)
        if (!piece_is_sound(scene, &scene->pieces[i], &touched))
            audit->failed = true;
    if (touched.first < touched.last)
        pack_evict(scene->geometry + 4 * (size_t)touched.first, 4 * (size_t)(touched.last - touched.first));
}

static bool surfaces_are_sound(const Audit *audit) {
    const Scene *scene = audit->scene;
    for (uint32_t i = 0; i < scene->material_count; i++) {
        const Material *material = &scene->materials[i];
        if ((material->texture != NO_INDEX && material->texture >= scene->texture_count) ||
            material->alpha_mode > ALPHA_BLEND || MAX(material->wrap[0], material->wrap[1]) > WRAP_MIRROR)
            return false;
    }
    for (uint32_t i = 0; i < scene->texture_count; i++) {
        const SceneTexture *texture = &scene->textures[i];
        uint64_t texels = (uint64_t)texture->width * texture->height;
        if (texels == 0 || texels > audit->texel_count || texture->first_texel > audit->texel_count - texels)
            return false;
    }
    return true;
}

static bool extras_are_sound(const Audit *audit) {
    const Scene *scene = audit->scene;
    bool sound = true;
    for (uint32_t i = 0; i < scene->camera_count; i++)
        sound &= string_is_sound(audit, scene->cameras[i].name) &&
                 string_is_sound(audit, scene->cameras[i].node_name);
    for (uint32_t i = 0; i < scene->warning_count; i++)
        sound &= string_is_sound(audit, scene->warnings[i]);
    for (uint32_t i = 0; i < scene->light_count; i++)
        sound &= scene->lights[i].type <= LIGHT_SPOT;
    return sound;
}

static bool strings_are_sound(const Audit *audit) {
    const char *strings = audit->scene->strings;
    return audit->string_size > 0 && strings[0] == '\0' && strings[audit->string_size - 1] == '\0' &&
           utf8_is_valid(strings, audit->string_size);
}

bool pack_is_consistent(const PackHeader *header, const Scene *scene) {
    Audit audit = {.scene = scene,
                   .string_size = header->sections[PACK_STRINGS].size,
                   .range_count = header->sections[PACK_RANGES].size / sizeof(IndexRange),
                   .texel_count = header->sections[PACK_TEXELS].size / sizeof(Color)};
    if ((scene->up != UP_Y && scene->up != UP_Z) || !box_is_sound(scene->focus) ||
        !strings_are_sound(&audit) || !nodes_are_sound(&audit) || !items_are_sound(&audit) ||
        !clusters_are_sound(&audit) || !surfaces_are_sound(&audit) || !extras_are_sound(&audit))
        return false;
    for (uint32_t i = 0; i < scene->sector_count; i++)
        if (!sector_is_sound(&audit, i))
            return false;
    parallel_for(((size_t)scene->piece_count + PIECES_PER_TASK - 1) / PIECES_PER_TASK, audit_pieces, &audit);
    return !audit.failed;
}
