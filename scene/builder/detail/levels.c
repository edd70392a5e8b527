#include "scene/builder/detail/levels.h"

#include "scene/builder/detail/component.h"
#include "scene/builder/mesh/normals.h"
#include "scene/builder/partition.h"

enum {
    MIN_TRIANGLES = 13,
    ERROR_STEPS = 30, /* each a root of two above the last, up to the piece's size */
    LEFT_OUT = COMPONENT_MAX_FORMS
};

/* The most that a level may have of the triangles of the one before. The first decides the size of the file,
 * unless many items share it. */
static const double MAX_RATIO = 0.62;
static const double MAX_FIRST_RATIO = 0.36;
static const double MAX_LEFT_OUT_SIZE = 8; /* in errors */
static const double MAX_SIZE = 1e15;       /* meshoptimizer squares lengths in single precision */

typedef struct Level {
    uint8_t *forms; /* for each component, or LEFT_OUT */
    uint32_t triangles;
    double error;
} Level;

typedef struct Ladder {
    const Piece *piece;
    Arena arena;
    Component *components;
    uint32_t component_count, largest;
    bool has_cavity;
    Groups corners_at; /* the piece's corners at each point */
    ARRAY(Level) levels;
} Ladder;

/* Triangles that repeat a corner are in no component. The groups must outlive the ladder. */
static Groups find_components(Ladder *ladder, bool thorough) {
    const Piece *piece = ladder->piece;
    size_t corner_count = 3 * (size_t)piece->primitive_count;
    uint32_t *corners = ARENA_NEW(&ladder->arena, uint32_t, corner_count);
    for (size_t i = 0; i < corner_count; i++)
        corners[i] = piece->vertices[i].point;
    ladder->corners_at = groups_by_key(corners, corner_count, piece->point_count);
    uint32_t count = 0;
    uint32_t *labels = components_label(corners, piece->primitive_count, piece->point_count, &count);
    for (size_t i = 0; i < piece->primitive_count; i++)
        if (triangle_repeats_corner(corners + 3 * i))
            labels[i] = NO_INDEX;
    Groups groups = groups_by_key(labels, piece->primitive_count, count);
    free(labels);
    ladder->components = ARENA_NEW(&ladder->arena, Component, count);
    for (uint32_t i = 0; i < count; i++) {
        if (groups_size(&groups, i) == 0)
            continue;
        Component *component = &ladder->components[ladder->component_count];
        *component = component_simplify(piece, groups_members(&groups, i), groups_size(&groups, i), thorough,
                                        &ladder->arena);
        if (component->size > ladder->components[ladder->largest].size)
            ladder->largest = ladder->component_count;
        ladder->has_cavity |= component->cavity && piece->mesh->flags & PIECE_CLOSED;
        ladder->component_count++;
    }
    return groups;
}

static uint8_t form_within(const Component *component, double error) {
    uint8_t form = 0;
    while (form + 1U < component->form_count && component->forms[form + 1].error <= error)
        form++;
    return form;
}

static bool may_leave_out(const Ladder *ladder, uint32_t index, double error) {
    const Component *component = &ladder->components[index];
    return index != ladder->largest && !ladder->has_cavity && !component->on_seam &&
           component->size <= MAX_LEFT_OUT_SIZE * error;
}

static void keep_component(const Ladder *ladder, uint32_t index, double error, Level *level) {
    level->forms[index] = form_within(&ladder->components[index], error);
    const Form *form = &ladder->components[index].forms[level->forms[index]];
    level->triangles += form->surface.count;
    level->error = fmax(level->error, form->error);
}

static const Target *target_of_level(const Ladder *ladder, const Level *level, Arena *arena) {
    uint32_t *corners = ARENA_NEW(arena, uint32_t, 3 * (size_t)level->triangles);
    size_t count = 0;
    for (uint32_t i = 0; i < ladder->component_count; i++) {
        const Component *component = &ladder->components[i];
        if (level->forms[i] == LEFT_OUT)
            continue;
        Surface surface = component->forms[level->forms[i]].surface;
        for (size_t corner = 0; corner < 3 * (size_t)surface.count; corner++)
            corners[count++] = component->piece_points[surface.corners[corner]];
    }
    return target_create((Surface){ladder->piece->points, corners, level->triangles}, arena);
}

/* Brings back the components that are left out but too far from the rest, while the level may yet have no
 * more than `most` triangles. */
static void restore_distant(const Ladder *ladder, double error, uint32_t most, Level *level) {
    Arena arena = {0};
    const Target *rest = NULL;
    for (uint32_t i = 0; i < ladder->component_count && level->triangles <= most; i++) {
        if (level->forms[i] != LEFT_OUT)
            continue;
        rest = rest ? rest : target_of_level(ladder, level, &arena);
        /* Measuring a coarser form is quicker, at the cost of its own error. */
        const Form *form = &ladder->components[i].forms[form_within(&ladder->components[i], error / 8)];
        double distance = form->error + deviation_bound(form->surface, rest, error / 2, error);
        if (distance <= error)
            level->error = fmax(level->error, distance);
        else
            keep_component(ladder, i, error, level);
    }
    arena_free(&arena);
}

/* Makes a level for each error that saves a fair number of triangles. */
static void climb(Ladder *ladder) {
    uint32_t most = ladder->piece->primitive_count * 4 / 5;
    uint8_t *forms = ARENA_NEW(&ladder->arena, uint8_t, ladder->component_count);
    for (int step = ERROR_STEPS; step >= 0; step--) {
        double error = box_diagonal(ladder->piece->bounds) * exp2(-0.5 * step);
        Level level = {.forms = forms};
        for (uint32_t i = 0; i < ladder->component_count; i++)
            if (may_leave_out(ladder, i, error))
                forms[i] = LEFT_OUT;
            else
                keep_component(ladder, i, error, &level);
        restore_distant(ladder, error, most, &level);
        if (level.triangles > most)
            continue;
        level.forms = arena_copy(&ladder->arena, forms, ladder->component_count);
        ARRAY_PUSH(ladder->levels, level);
        most = level.triangles * 4 / 5;
    }
}

/* How far a surface with that normal at a triangle's corner would arch over the triangle. */
static double implied_arch(const Point *points, const uint32_t corners[3], size_t corner, Vec3 normal) {
    Vec3 at = point_vector(points[corners[corner]]);
    return fmax(fabs(vec3_dot(normal, vec3_sub(point_vector(points[corners[(corner + 1) % 3]]), at))),
                fabs(vec3_dot(normal, vec3_sub(point_vector(points[corners[(corner + 2) % 3]]), at)))) /
           4;
}

/* Takes the original normal at the point that suits the triangle best. One that implies more curvature than
 * was simplified away will not do: a fillet's would smear over the flat face beside it. */
static Vertex fit_vertex(const Ladder *ladder, const uint32_t corners[3], size_t corner, double error) {
    const Piece *piece = ladder->piece;
    const uint32_t *originals = groups_members(&ladder->corners_at, corners[corner]);
    Vec3 facing = vec3_normalize(triangle_cross(piece->points, corners));
    Vertex vertex = piece->vertices[originals[0]];
    if (vec3_dot(facing, facing) > 0)
        vertex.normal = normal_pack(facing);
    double best = 0.3;
    for (uint32_t i = 0; i < groups_size(&ladder->corners_at, corners[corner]); i++) {
        Vec3 normal = normal_unpack(piece->vertices[originals[i]].normal);
        double agreement = vec3_dot(normal, facing);
        if (agreement <= best)
            continue;
        const Vertex *triangle = &piece->vertices[originals[i] - originals[i] % 3];
        uint32_t before[] = {triangle[0].point, triangle[1].point, triangle[2].point};
        double allowed = 2 * (error + implied_arch(piece->points, before, originals[i] % 3, normal));
        if (agreement > 0.99 || implied_arch(piece->points, corners, corner, normal) <= allowed) {
            best = agreement;
            vertex.normal = piece->vertices[originals[i]].normal;
        }
    }
    return vertex;
}

static Vertex *emit_form(const Ladder *ladder, const Component *component, uint8_t index, Vertex *out) {
    const Form *form = &component->forms[index];
    for (size_t i = 0; i < form->surface.count; i++) {
        uint32_t corners[3];
        for (size_t corner = 0; corner < 3; corner++)
            corners[corner] = component->piece_points[form->surface.corners[3 * i + corner]];
        for (size_t corner = 0; corner < 3; corner++)
            *out++ = index == 0 ? ladder->piece->vertices[3 * (size_t)component->triangles[i] + corner]
                                : fit_vertex(ladder, corners, corner, form->error);
    }
    return out;
}

static void pack_level(const Ladder *ladder, const Level *level, PackedPiece *packed) {
    Vertex *vertices = memory_resize(NULL, 3 * (size_t)level->triangles, sizeof *vertices);
    Vertex *out = vertices;
    for (uint32_t i = 0; i < ladder->component_count; i++)
        if (level->forms[i] != LEFT_OUT)
            out = emit_form(ladder, &ladder->components[i], level->forms[i], out);
    float before = packed->piece.levels[packed->piece.level_count - 1].error;
    float error = nextafterf(fmaxf((float)level->error, before), INFINITY);
    piece_pack_level(ladder->piece, vertices, level->triangles, error, packed);
    free(vertices);
}

/* Spreads the levels that there is room for evenly, in ratios, down to the coarsest. */
static void pack_chosen(const Ladder *ladder, bool thorough, PackedPiece *packed) {
    double triangles = ladder->piece->primitive_count;
    for (size_t i = 0; i < ladder->levels.count; i++) {
        const Level *level = &ladder->levels.items[i];
        const Level *last = &ladder->levels.items[ladder->levels.count - 1];
        uint32_t room = PIECE_MAX_LEVELS - packed->piece.level_count;
        double greatest_ratio = thorough || packed->piece.level_count > 1 ? MAX_RATIO : MAX_FIRST_RATIO;
        double ratio = fmin(1.3 * pow(last->triangles / triangles, 1.0 / room), greatest_ratio);
        if (level == last ? level->triangles > 0.7 * triangles
                          : room == 1 || level->triangles > ratio * triangles)
            continue;
        pack_level(ladder, level, packed);
        triangles = level->triangles;
    }
}

void levels_add(const Piece *piece, bool thorough, PackedPiece *packed) {
    if (packed->piece.topology != TOPOLOGY_TRIANGLES || packed->piece.flags & PIECE_HAS_UVS ||
        piece->primitive_count < MIN_TRIANGLES || box_diagonal(piece->bounds) > MAX_SIZE)
        return;
    Ladder ladder = {.piece = piece};
    Groups components = find_components(&ladder, thorough);
    if (ladder.component_count > 0)
        climb(&ladder);
    pack_chosen(&ladder, thorough, packed);
    groups_free(&components);
    groups_free(&ladder.corners_at);
    free(ladder.levels.items);
    arena_free(&ladder.arena);
}
