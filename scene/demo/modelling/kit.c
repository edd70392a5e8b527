#include "scene/demo/modelling/kit.h"

#include <assert.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "scene/base/arena.h"
#include "scene/base/hash_table.h"

enum {
    MAX_DEPTH = 8,
    MAX_TEXT = 512
};

typedef struct Group {
    uint32_t node;
    Affine frame, work_frame;
} Group;

struct Kit {
    KitDesc desc;
    KitCount count;
    double fineness;
    Arena arena;
    Group groups[MAX_DEPTH];
    size_t depth;
    uint32_t materials[PAINT_COUNT];
    HashTable meshes; /* the draft's handles, by the hash of their solids */
    /* The part being made. The outlines of its solids follow each other in `points`. */
    ARRAY(Solid) solids;
    ARRAY(Point2) points;
    uint64_t triangles;
};

/* No orange: that is the colour of a highlight. */
static const struct {
    uint8_t red, green, blue;
    float metallic, roughness;
} PAINTS[PAINT_COUNT] = {
    [PAINT_GRASS] = {143, 163, 128, 0, 1},       [PAINT_ASPHALT] = {104, 108, 114, 0, 0.95F},
    [PAINT_PAVING] = {188, 188, 183, 0, 0.9F},   [PAINT_CONCRETE] = {208, 206, 199, 0, 0.9F},
    [PAINT_WHITE] = {232, 234, 234, 0, 0.5F},    [PAINT_CLADDING] = {200, 206, 212, 0.3F, 0.4F},
    [PAINT_GREY] = {152, 160, 168, 0.2F, 0.45F}, [PAINT_GRATING] = {152, 159, 165, 0.2F, 0.7F},
    [PAINT_DARK] = {82, 88, 96, 0.2F, 0.5F},     [PAINT_STEEL] = {104, 134, 166, 0, 0.55F},
    [PAINT_BLUE] = {52, 98, 156, 0, 0.4F},       [PAINT_PALE_BLUE] = {150, 178, 202, 0, 0.45F},
    [PAINT_GREEN] = {84, 134, 110, 0, 0.45F},    [PAINT_PALE_GREEN] = {164, 188, 172, 0, 0.5F},
    [PAINT_YELLOW] = {232, 204, 56, 0, 0.5F},
};

Kit *kit_create(const KitDesc *desc) {
    Kit *kit = memory_zeroed(1, sizeof *kit);
    kit->desc = *desc;
    kit->fineness = 1;
    kit->groups[0] = (Group){DRAFT_ROOT, affine_identity(), affine_identity()};

    for (int i = 0; desc->draft && i < PAINT_COUNT; i++) {
        Material material = material_default();
        material.color[0] = color_to_linear(PAINTS[i].red);
        material.color[1] = color_to_linear(PAINTS[i].green);
        material.color[2] = color_to_linear(PAINTS[i].blue);
        material.metallic = PAINTS[i].metallic;
        material.roughness = PAINTS[i].roughness;
        kit->materials[i] = draft_add_material(desc->draft, &material);
    }
    return kit;
}

void kit_destroy(Kit *kit) {
    hash_table_free(&kit->meshes);
    arena_free(&kit->arena);
    ARRAY_FREE(kit->solids);
    ARRAY_FREE(kit->points);
    free(kit);
}

KitCount kit_count(const Kit *kit) {
    return kit->count;
}

void kit_set_fineness(Kit *kit, double fineness) {
    kit->fineness = fineness;
}

double kit_fineness(const Kit *kit) {
    return kit->fineness;
}

bool kit_is_fine(const Kit *kit) {
    return kit->fineness >= 0.6;
}

const char *kit_text(Kit *kit, const char *format, ...) {
    if (!kit->desc.draft)
        return "";
    char text[MAX_TEXT];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    return arena_copy(&kit->arena, text, strlen(text) + 1);
}

static uint32_t add_node(Kit *kit, const char *name, const char *properties, const Affine *frame) {
    if (!kit->desc.draft)
        return DRAFT_ROOT;
    const Group *group = &kit->groups[kit->depth];
    Affine transform = affine_multiply(&group->work_frame, frame);
    DraftNodeDesc node = {
        .parent = group->node, .name = name, .properties = properties, .transform = &transform};
    return draft_add_node(kit->desc.draft, &node);
}

static void push_group(Kit *kit, Group group) {
    assert(kit->depth + 1 < MAX_DEPTH);
    kit->groups[++kit->depth] = group;
}

uint32_t kit_open(Kit *kit, const char *name, const char *properties, Affine frame) {
    uint32_t node = add_node(kit, name, properties, &frame);
    push_group(kit, (Group){node, frame, affine_identity()});
    return node;
}

void kit_reopen(Kit *kit, uint32_t node) {
    push_group(kit, (Group){node, affine_identity(), kit->groups[kit->depth].work_frame});
}

void kit_close(Kit *kit) {
    assert(kit->depth > 0 && kit->triangles == 0);
    kit->depth--;
}

void kit_work_in(Kit *kit, Affine frame) {
    kit->groups[kit->depth].work_frame = frame;
}

const Affine *kit_group_frame(const Kit *kit) {
    return &kit->groups[kit->depth].frame;
}

void kit_add_solid(Kit *kit, const Solid *solid) {
    kit->triangles += solid_triangles(solid);
    if (!kit->desc.draft)
        return;
    ARRAY_PUSH(kit->solids, (Solid){.sweep = solid->sweep, .count = solid->count});
    for (size_t i = 0; i < solid->count; i++)
        ARRAY_PUSH(kit->points, solid->outline[i]);
}

static uint32_t add_mesh(Kit *kit) {
    SolidMesh mesh = {0};
    const Point2 *outline = kit->points.items;
    for (size_t i = 0; i < kit->solids.count; i++) {
        Solid solid = kit->solids.items[i];
        solid.outline = outline;
        solid_tessellate(&solid, &mesh);
        outline += solid.count;
    }
    uint32_t handle =
        draft_add_mesh(kit->desc.draft, &(DraftMesh){
                                            .vertex_count = (uint32_t)(mesh.positions.count / 3),
                                            .positions = mesh.positions.items,
                                            .normals = mesh.normals.items,
                                            .indices = mesh.indices.items,
                                            .index_count = mesh.indices.count,
                                        });
    ARRAY_FREE(mesh.positions);
    ARRAY_FREE(mesh.normals);
    ARRAY_FREE(mesh.indices);
    return handle;
}

static uint32_t share_mesh(Kit *kit) {
    Hash key = {0};
    hash_add(&key, kit->solids.items, kit->solids.count * sizeof(Solid));
    hash_add(&key, kit->points.items, kit->points.count * sizeof(Point2));
    uint64_t mesh = 0;
    if (!hash_table_find(&kit->meshes, key, &mesh))
        mesh = hash_table_intern(&kit->meshes, key, add_mesh(kit));
    return (uint32_t)mesh;
}

static void place_part(Kit *kit, const char *name, Paint paint, const Affine *frame) {
    if (!kit->desc.draft)
        return;
    DraftPlacement placement = {.node = add_node(kit, name, NULL, frame), .material = kit->materials[paint]};
    placement.mesh = share_mesh(kit);
    draft_place(kit->desc.draft, &placement);
}

static void forget_solids(Kit *kit) {
    kit->solids.count = kit->points.count = kit->triangles = 0;
}

void kit_part(Kit *kit, const char *name, Paint paint, Affine frame) {
    kit->count.parts += kit->triangles;
    place_part(kit, name, paint, &frame);
    forget_solids(kit);
}

void kit_trim(Kit *kit, const char *name, Paint paint, Affine frame) {
    if (kit->count.trim + kit->triangles <= kit->desc.trim_allowed) {
        kit->count.trim += kit->triangles;
        place_part(kit, name, paint, &frame);
    }
    forget_solids(kit);
}
