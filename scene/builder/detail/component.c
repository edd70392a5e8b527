/* meshoptimizer proposes each form. It knows nothing of thickness, and its error is an average, so what it
 * proposes is checked and measured here. */
#include "scene/builder/detail/component.h"

#include <meshoptimizer.h>
#include <string.h>

#include "scene/builder/mesh/edges.h"
#include "scene/builder/partition.h"

enum {
    BOX_TRIANGLES = 12,
    PRISM_TRIANGLES = 8,
    QUAD_TRIANGLES = 2,
    QUICK_TRIANGLES = 48,
    MAX_FAILURES = 2
};

/* Shares of the original that a form must keep. Cutting a round pipe to a triangular one keeps 0.83 of its
 * area and 0.41 of its volume; flattening it keeps 0.64 of its area. */
static const double MIN_OPEN_AREA = 0.7;
static const double MIN_CLOSED_AREA = 0.5;
static const double MIN_VOLUME = 0.34;

/* Triangles that meet more sharply than this are a fold: something thin has been pinched flat. That loses
 * silhouette along all of their length, so a share of the length counts as error. */
static const double FOLD_COSINE = -0.9;
static const double FOLD_ERROR = 1.0 / 8;

static const double MAX_THICKENING = 32;
static const double PRECISION = 1e-5; /* of the component's size */

typedef struct Simplifier {
    Component *component;
    Arena *arena;
    bool closed;
    Vec3 center;
    double area, volume;
    bool *on_fold;    /* for each point, in the original */
    Point *thickened; /* see thicken; may be NULL */
    uint32_t *proposal;
    const Form *base; /* what is simplified and measured against */
    const Target *base_target;
} Simplifier;

static const uint32_t *corners_of(Surface surface, size_t triangle) {
    return surface.corners + 3 * triangle;
}

static void measure_bulk(Surface surface, Vec3 center, double *area, double *volume) {
    *area = *volume = 0;
    for (size_t i = 0; i < surface.count; i++) {
        *area += vec3_length(triangle_cross(surface.points, corners_of(surface, i))) / 2;
        *volume += triangle_volume(surface.points, corners_of(surface, i), center) / 6;
    }
}

/* The lesser reach of two triangles that fold at a shared edge, or zero. */
static double fold_length(Surface surface, uint32_t side, uint32_t other) {
    const uint32_t *a = corners_of(surface, side / 3);
    const uint32_t *b = corners_of(surface, other / 3);
    Vec3 cross_a = triangle_cross(surface.points, a);
    Vec3 cross_b = triangle_cross(surface.points, b);
    double dot = vec3_dot(cross_a, cross_b);
    if (surface.corners[side] == surface.corners[other] || dot >= 0 ||
        dot >= FOLD_COSINE * vec3_length(cross_a) * vec3_length(cross_b))
        return 0;
    return fmin(box_diagonal(triangle_box(surface.points, a)), box_diagonal(triangle_box(surface.points, b)));
}

static double edge_fold_length(Surface surface, const Edges *edges, uint32_t edge) {
    const uint32_t *sides = groups_members(edges, edge);
    double longest = 0;
    for (uint32_t i = 1; i < MIN(groups_size(edges, edge), 8); i++)
        for (uint32_t j = 0; j < i; j++)
            longest = fmax(longest, fold_length(surface, sides[i], sides[j]));
    return longest;
}

static void study_original(Simplifier *simplifier) {
    Component *component = simplifier->component;
    Surface surface = component->forms[0].surface;
    Edges edges = edges_find(surface.corners, surface.count, component->point_count);
    simplifier->on_fold = ARENA_NEW(simplifier->arena, bool, component->point_count);
    simplifier->closed = true;
    for (uint32_t edge = 0; edge < edges.count; edge++) {
        uint32_t side = groups_members(&edges, edge)[0];
        simplifier->closed &= edge_is_balanced(&edges, edge, surface.corners);
        if (edge_fold_length(surface, &edges, edge) > 0)
            simplifier->on_fold[surface.corners[side]] =
                simplifier->on_fold[surface.corners[side_end(side)]] = true;
    }
    edges_free(&edges);
    measure_bulk(surface, simplifier->center, &simplifier->area, &simplifier->volume);
    component->cavity = simplifier->closed && simplifier->volume < 0;
}

static double longest_new_fold(const Simplifier *simplifier, Surface surface) {
    Edges edges = edges_find(surface.corners, surface.count, simplifier->component->point_count);
    double longest = 0;
    for (uint32_t edge = 0; edge < edges.count; edge++) {
        uint32_t side = groups_members(&edges, edge)[0];
        if (!simplifier->on_fold[surface.corners[side]] ||
            !simplifier->on_fold[surface.corners[side_end(side)]])
            longest = fmax(longest, edge_fold_length(surface, &edges, edge));
    }
    edges_free(&edges);
    return longest;
}

/* The direction that most of the area faces, by power iteration on the spread of the normals. */
static Vec3 main_facing(Surface surface) {
    Affine spread = {0};
    for (size_t i = 0; i < surface.count; i++) {
        Vec3 cross = triangle_cross(surface.points, corners_of(surface, i));
        Vec3 normal = vec3_normalize(cross);
        for (int axis = 0; axis < 3; axis++)
            spread.axis[axis] = vec3_add_scaled(spread.axis[axis], cross, normal.at[axis]);
    }
    Vec3 facing = vec3(0.53, 0.61, 0.59);
    for (int i = 0; i < 16; i++)
        facing = vec3_normalize(affine_vector(&spread, facing));
    return facing;
}

/* The points of a plate or flange, stretched until it is as thick as it is wide. Simplified in that shape, it
 * loses corners of its outline rather than its thickness. */
static void thicken(Simplifier *simplifier) {
    const Component *component = simplifier->component;
    Surface surface = component->forms[0].surface;
    Vec3 facing = main_facing(surface);
    double low = INFINITY;
    double high = -INFINITY;
    for (uint32_t i = 0; i < component->point_count; i++) {
        low = fmin(low, vec3_dot(facing, point_vector(surface.points[i])));
        high = fmax(high, vec3_dot(facing, point_vector(surface.points[i])));
    }
    double factor = fmin(sqrt(simplifier->area / 2) / (high - low), MAX_THICKENING);
    if (!(factor > 2))
        return;
    simplifier->thickened = ARENA_NEW(simplifier->arena, Point, component->point_count);
    for (uint32_t i = 0; i < component->point_count; i++) {
        Vec3 point = vec3_sub(point_vector(surface.points[i]), simplifier->center);
        simplifier->thickened[i] =
            point_from(vec3_add_scaled(point, facing, (factor - 1) * vec3_dot(facing, point)));
    }
}

/* Drops pairs of triangles that lie back to back on the same points, as are left where a hole has closed.
 * That keeps every edge as balanced as it was. Returns the new count. */
static uint32_t drop_fins(uint32_t *corners, uint32_t count, uint32_t points) {
    Edges edges = edges_find(corners, count, points);
    bool *dropped = memory_zeroed(count, sizeof *dropped);
    for (uint32_t edge = 0; edge < edges.count; edge++) {
        const uint32_t *sides = groups_members(&edges, edge);
        for (uint32_t i = 1; i < MIN(groups_size(&edges, edge), 8); i++)
            for (uint32_t j = 0; j < i; j++) {
                uint32_t a = sides[i];
                uint32_t b = sides[j];
                if (!dropped[a / 3] && !dropped[b / 3] && corners[a] != corners[b] &&
                    corners[side_end(side_end(a))] == corners[side_end(side_end(b))])
                    dropped[a / 3] = dropped[b / 3] = true;
            }
    }
    uint32_t kept = 0;
    for (size_t i = 0; i < count; i++)
        if (!dropped[i])
            memmove(corners + 3 * (size_t)kept++, corners + 3 * i, 3 * sizeof *corners);
    free(dropped);
    edges_free(&edges);
    return kept;
}

static bool keeps_bulk(const Simplifier *simplifier, Surface surface) {
    double area = 0;
    double volume = 0;
    measure_bulk(surface, simplifier->center, &area, &volume);
    if (!simplifier->closed)
        return area >= MIN_OPEN_AREA * simplifier->area;
    return area >= MIN_CLOSED_AREA * simplifier->area && volume / simplifier->volume >= MIN_VOLUME;
}

/* Its error is only that of its folds, or infinite if it will not do. */
static Form propose(Simplifier *simplifier, const Point *shape, uint32_t wanted) {
    const Component *component = simplifier->component;
    Surface base = simplifier->base->surface;
    size_t corners = meshopt_simplify(simplifier->proposal, base.corners, 3 * (size_t)base.count, shape->at,
                                      component->point_count, sizeof(Point), 3 * (size_t)wanted, 1,
                                      component->on_seam ? meshopt_SimplifyLockBorder : 0, NULL);
    Surface surface = {base.points, simplifier->proposal,
                       drop_fins(simplifier->proposal, (uint32_t)(corners / 3), component->point_count)};
    uint32_t coarsest = component->forms[component->form_count - 1].surface.count;
    if (surface.count == 0 || surface.count > coarsest * 7 / 8 || !keeps_bulk(simplifier, surface))
        return (Form){surface, INFINITY};
    surface.corners = arena_copy(simplifier->arena, surface.corners, 3 * sizeof(uint32_t) * surface.count);
    return (Form){surface, FOLD_ERROR * longest_new_fold(simplifier, surface)};
}

static Form propose_best(Simplifier *simplifier, uint32_t wanted) {
    Form plain = propose(simplifier, simplifier->base->surface.points, wanted);
    if (plain.error == 0 || !simplifier->thickened)
        return plain;
    Form thick = propose(simplifier, simplifier->thickened, wanted);
    return thick.error < plain.error ? thick : plain;
}

static void add_form(Simplifier *simplifier, Form form, bool thorough) {
    Component *component = simplifier->component;
    const Form *base = simplifier->base;
    const Target *target = target_create(form.surface, simplifier->arena);
    double slack = fmax(PRECISION * component->size, (form.error - base->error) / 1.2);
    double there = deviation_bound(base->surface, target, fmax(slack, base->error / 4), INFINITY);
    double back = deviation_bound(form.surface, simplifier->base_target, fmax(slack, there / 1.1), INFINITY);
    form.error = fmax(form.error, base->error + fmax(there, back));
    while (&component->forms[component->form_count - 1] > base &&
           component->forms[component->form_count - 1].error >= form.error)
        component->form_count--; /* it is both finer and worse */
    component->forms[component->form_count++] = form;
    /* Measuring against the form before is quicker, but then the errors add up. */
    if (!thorough && base->surface.count > QUICK_TRIANGLES) {
        simplifier->base = &component->forms[component->form_count - 1];
        simplifier->base_target = target;
    }
}

static void add_forms(Simplifier *simplifier, bool thorough) {
    Component *component = simplifier->component;
    uint32_t wanted = component->forms[0].surface.count;
    uint32_t fewest = simplifier->closed ? PRISM_TRIANGLES : QUAD_TRIANGLES;
    if (wanted <= (simplifier->closed ? BOX_TRIANGLES : PRISM_TRIANGLES))
        return;
    thicken(simplifier);
    simplifier->proposal = ARENA_NEW(simplifier->arena, uint32_t, 3 * (size_t)wanted);
    simplifier->base = &component->forms[0];
    simplifier->base_target = target_create(simplifier->base->surface, simplifier->arena);
    for (int failures = 0;
         wanted > fewest && failures < MAX_FAILURES && component->form_count < COMPONENT_MAX_FORMS;) {
        uint32_t next = (thorough ? wanted * 3 / 5 : wanted / 3) & ~1U;
        wanted = MAX(next, wanted > BOX_TRIANGLES + 2 ? BOX_TRIANGLES : fewest);
        Form form = propose_best(simplifier, wanted);
        failures = isinf(form.error) ? failures + 1 : 0;
        if (failures == 0)
            add_form(simplifier, form, thorough);
    }
}

/* Gives the component points of its own, since meshoptimizer's time grows with their number. */
static Box take_original(Component *component, const Piece *piece, Arena *arena) {
    size_t corner_count = 3 * (size_t)component->triangle_count;
    uint32_t *corners = ARENA_NEW(arena, uint32_t, corner_count);
    const Vertex *first = &piece->vertices[3 * (size_t)component->triangles[0]];
    for (size_t i = 0; i < corner_count; i++) {
        const Vertex *vertex = &piece->vertices[3 * (size_t)component->triangles[i / 3] + i % 3];
        corners[i] = vertex->point;
        component->patterned |= memcmp(&vertex->color, &first->color, sizeof(Color)) != 0;
    }
    uint32_t *piece_points = indices_compact(corners, corner_count, &component->point_count);
    component->piece_points = arena_copy(arena, piece_points, component->point_count * sizeof *piece_points);
    free(piece_points);
    Point *points = ARENA_NEW(arena, Point, component->point_count);
    Box box = box_empty();
    for (uint32_t i = 0; i < component->point_count; i++) {
        points[i] = piece->points[component->piece_points[i]];
        component->on_seam |= piece->on_seam[component->piece_points[i]];
        box = box_add_point(box, point_vector(points[i]));
    }
    component->forms[component->form_count++].surface = (Surface){points, corners, component->triangle_count};
    return box;
}

Component component_simplify(const Piece *piece, const uint32_t *triangles, uint32_t count, bool thorough,
                             Arena *arena) {
    Component component = {.triangles = triangles, .triangle_count = count};
    Box box = take_original(&component, piece, arena);
    component.size = box_diagonal(box);
    Simplifier simplifier = {.component = &component, .arena = arena, .center = box_center(box)};
    study_original(&simplifier);
    if (!component.patterned && simplifier.area > 0)
        add_forms(&simplifier, thorough);
    return component;
}
