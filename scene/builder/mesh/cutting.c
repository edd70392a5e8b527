#include "scene/builder/mesh/cutting.h"

#include "scene/builder/partition.h"

enum {
    MAX_PRIMITIVES = 4096,
    MAX_GAP_CUTS = 15 /* in what would else be one piece */
};

/* Two halves get a piece each when their boxes together are this much smaller than the one round both. */
static const double GAP_GAIN = 8;

/* Labels each primitive with its unit: its whole component, or itself if that is too large for a piece. */
static uint32_t *label_units(const Mesh *mesh, uint32_t *count) {
    uint32_t components = 0;
    uint32_t *labels = components_label(mesh->corners, mesh->primitive_count, mesh->point_count, &components);
    uint32_t *sizes = memory_zeroed(components, sizeof *sizes);
    for (uint32_t i = 0; i < mesh->primitive_count; i++)
        sizes[labels[i]]++;
    uint32_t *unit_of = memory_resize(NULL, components, sizeof *unit_of);
    *count = 0;
    for (uint32_t i = 0; i < components; i++)
        unit_of[i] = sizes[i] <= MAX_PRIMITIVES ? (*count)++ : NO_INDEX;
    for (uint32_t i = 0; i < mesh->primitive_count; i++)
        labels[i] = unit_of[labels[i]] != NO_INDEX ? unit_of[labels[i]] : (*count)++;
    free(unit_of);
    free(sizes);
    return labels;
}

static Unit *measure_units(const Mesh *mesh, const uint32_t *labels, uint32_t count) {
    Unit *units = memory_zeroed(count, sizeof *units);
    for (size_t i = 0; i < mesh->primitive_count; i++) {
        Unit *unit = &units[labels[i]];
        Box box = triangle_box(mesh->points, mesh->corners + 3 * i);
        if (unit->weight > 0)
            box = box_union(box, (Box){vec3_from_floats(unit->min), vec3_from_floats(unit->max)});
        *unit = unit_make(box, vec3(0, 0, 0), labels[i], unit->weight + 1);
    }
    return units;
}

/* Appends the run, cut at its wide gaps. */
static void cut_at_gaps(Run run, RunList *pieces) {
    size_t first = pieces->count;
    ARRAY_PUSH(*pieces, run);
    for (size_t i = first; i < pieces->count && pieces->count - first <= MAX_GAP_CUTS;) {
        Run whole = pieces->items[i];
        Run halves[2] = {whole, whole};
        if (whole.count > 1)
            run_split(whole, halves);
        if (GAP_GAIN * (box_bulk(halves[0].bounds) + box_bulk(halves[1].bounds)) < box_bulk(whole.bounds)) {
            pieces->items[i] = halves[0];
            ARRAY_PUSH(*pieces, halves[1]);
        } else {
            i++;
        }
    }
}

static bool *find_seams(const Mesh *mesh, const uint32_t *piece_of) {
    bool *on_seam = memory_zeroed(mesh->point_count, sizeof *on_seam);
    uint32_t *some_user = memory_zeroed(mesh->point_count, sizeof *some_user);
    for (size_t i = 0; i < 3 * (size_t)mesh->primitive_count; i++)
        some_user[mesh->corners[i]] = piece_of[i / 3];
    for (size_t i = 0; i < 3 * (size_t)mesh->primitive_count; i++)
        on_seam[mesh->corners[i]] |= some_user[mesh->corners[i]] != piece_of[i / 3];
    free(some_user);
    return on_seam;
}

Cutting cutting_make(const Mesh *mesh) {
    uint32_t unit_count = 0;
    uint32_t *labels = label_units(mesh, &unit_count);
    Unit *units = measure_units(mesh, labels, unit_count);
    RunList parts = {0};
    run_divide(run_of(units, unit_count), MAX_PRIMITIVES, &parts);
    RunList pieces = {0};
    for (size_t i = 0; i < parts.count; i++)
        cut_at_gaps(parts.items[i], &pieces);

    uint32_t *piece_of_unit = memory_resize(NULL, unit_count, sizeof *piece_of_unit);
    for (size_t piece = 0; piece < pieces.count; piece++)
        for (size_t i = 0; i < pieces.items[piece].count; i++)
            piece_of_unit[pieces.items[piece].units[i].id] = (uint32_t)piece;
    free(units);
    for (uint32_t i = 0; i < mesh->primitive_count; i++)
        labels[i] = piece_of_unit[labels[i]];
    Cutting cutting = {groups_by_key(labels, mesh->primitive_count, (uint32_t)pieces.count),
                       find_seams(mesh, labels)};
    free(piece_of_unit);
    free(pieces.items);
    free(parts.items);
    free(labels);
    return cutting;
}

void cutting_free(Cutting *cutting) {
    groups_free(&cutting->pieces);
    free(cutting->on_seam);
}
