/* The layout of a packed file, which the builder writes and scene_open maps: a header, then one section for
 * each of Scene's arrays. It is a cache for one machine, so numbers are in that machine's byte order. */
#pragma once

#include "scene/scene.h"

#define PACK_MAGIC "partshot"

enum {
    PACK_VERSION = 2, /* raise it whenever the same model would be packed differently */
    PACK_HEADER_SIZE = 4096,
    PACK_BLOCK_SIZE = 1 << 20,
    PACK_ALIGNMENT = 64
};

typedef enum PackSection {
    PACK_GEOMETRY, /* ends with PATCH_PADDING spare bytes */
    PACK_PATCHES,
    PACK_PIECES,
    PACK_ITEMS,
    PACK_ITEM_EXTENTS,
    PACK_ITEM_SECTORS,
    PACK_CLUSTERS,
    PACK_SECTORS,
    PACK_RANGES,
    PACK_NODE_ITEMS,
    PACK_STRINGS,
    PACK_NODES, /* ends with a spare one, whose `first_item` is the number of items */
    PACK_CAMERAS,
    PACK_WARNINGS,
    PACK_LIGHTS,
    PACK_MATERIALS,
    PACK_TEXTURES,
    PACK_TEXELS,
    PACK_SECTION_COUNT
} PackSection;

typedef struct PackHeader {
    char magic[8];
    uint32_t version;
    uint32_t up;
    Hash checksum; /* see pack_checksum */
    Hash revision;
    uint64_t file_size, triangles;
    double metres_per_unit;
    Box focus;
    struct {
        uint64_t offset, size;
    } sections[PACK_SECTION_COUNT];
} PackHeader;

typedef union PackHeaderPage {
    PackHeader header;
    uint8_t bytes[PACK_HEADER_SIZE];
} PackHeaderPage;

/* `body` has the hash of each PACK_BLOCK_SIZE bytes after the header folded in, in order, so that blocks can
 * be checked in parallel. */
static inline Hash pack_checksum(const PackHeaderPage *page, Hash body) {
    PackHeaderPage unsealed = *page;
    unsealed.header.checksum = (Hash){0};
    HASH_ADD(&body, unsealed.bytes);
    return body;
}

/* The bytes of a patch's data, without the padding that aligns the next. */
static inline size_t pack_patch_size(uint32_t piece_flags, const ScenePatch *patch) {
    size_t words = 4 + (piece_flags & PIECE_HAS_UVS ? 2 : 0) + (piece_flags & PIECE_HAS_COLORS ? 1 : 0);
    return 4 * words * patch->vertex_count + 3 * (size_t)patch->primitive_count;
}

/* Drops the whole pages of a mapped range from the process's memory. */
void pack_evict(const void *start, size_t size);

/* Whether a mapped file of at least a header's size is as it was written. Leaves none of it resident. */
bool pack_checksum_matches(const PackHeaderPage *file, size_t size);
/* Whether every offset and index of a scene stays within its array, and its trees are trees. The process
 * that wrote the file read untrusted input, so a right checksum does not show that. */
bool pack_is_consistent(const PackHeader *header, const Scene *scene);
