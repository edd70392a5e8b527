/* The distance to one triangle is a convex function, so over a convex polygon it is greatest at a corner.
 * Each triangle is therefore cut into polygons until each has a triangle of the target near all of its
 * corners. */
#include "scene/builder/detail/deviation.h"

#include <meshoptimizer.h>

#include "scene/builder/mesh/edges.h"

enum {
    BRANCHES = 4,
    MAX_TIERS = 16,
    MAX_POLYGON_CORNERS = 12,
    MAX_PENDING = 48,
    MAX_WALK = 12,
    CUTS_PER_TRIANGLE = 24, /* of both surfaces; when they are used up, a looser bound stands */
    SPARE_CUTS = 400
};

static const double LOOSENESS = 1.125;

typedef struct Facet {
    Vec3 corners[3];
    Vec3 outward[3]; /* from each side, in the plane; zero if there is no plane */
    Vec3 normal;
    const struct Facet *beyond[3]; /* across each side; may be NULL */
} Facet;

/* Tier 0 has a box for each facet, and each further tier one for every BRANCHES of the tier below. */
struct Target {
    Facet *facets;
    Box *boxes[MAX_TIERS];
    uint32_t counts[MAX_TIERS];
    int top;
};

static Facet make_facet(const Point *points, const uint32_t corners[3]) {
    Facet facet = {.normal = vec3_normalize(triangle_cross(points, corners))};
    for (int i = 0; i < 3; i++)
        facet.corners[i] = point_vector(points[corners[i]]);
    for (int i = 0; i < 3; i++)
        facet.outward[i] =
            vec3_normalize(vec3_cross(vec3_sub(facet.corners[(i + 1) % 3], facet.corners[i]), facet.normal));
    return facet;
}

static void link_facets(Facet *facets, const uint32_t *corners, uint32_t count, uint32_t points) {
    Edges edges = edges_find(corners, count, points);
    for (uint32_t edge = 0; edge < edges.count; edge++) {
        const uint32_t *sides = groups_members(&edges, edge);
        uint32_t size = groups_size(&edges, edge);
        for (uint32_t i = 0; size > 1 && i < size; i++)
            facets[sides[i] / 3].beyond[sides[i] % 3] = &facets[sides[i + 1 < size ? i + 1 : 0] / 3];
    }
    edges_free(&edges);
}

const Target *target_create(Surface surface, Arena *arena) {
    size_t corner_count = 3 * (size_t)surface.count;
    uint32_t *corners = arena_copy(arena, surface.corners, corner_count * sizeof *corners);
    uint32_t highest = 0;
    for (size_t i = 0; i < corner_count; i++)
        highest = MAX(highest, corners[i]);
    if (surface.count > BRANCHES * BRANCHES)
        meshopt_spatialSortTriangles(corners, surface.corners, corner_count, surface.points->at, highest + 1,
                                     sizeof(Point));
    Target *target = ARENA_NEW(arena, Target, 1);
    target->facets = ARENA_NEW(arena, Facet, surface.count);
    target->boxes[0] = ARENA_NEW(arena, Box, surface.count);
    target->counts[0] = surface.count;
    for (size_t i = 0; i < surface.count; i++) {
        target->facets[i] = make_facet(surface.points, corners + 3 * i);
        target->boxes[0][i] = triangle_box(surface.points, corners + 3 * i);
    }
    link_facets(target->facets, corners, surface.count, highest + 1);
    for (; target->counts[target->top] > BRANCHES; target->top++) {
        const Box *below = target->boxes[target->top];
        uint32_t count = target->counts[target->top + 1] = (target->counts[target->top] - 1) / BRANCHES + 1;
        Box *above = target->boxes[target->top + 1] = ARENA_NEW(arena, Box, count);
        for (uint32_t i = 0; i < target->counts[target->top]; i++)
            above[i / BRANCHES] = i % BRANCHES ? box_union(above[i / BRANCHES], below[i]) : below[i];
    }
    return target;
}

/* Distances are squared from here on, unless they are called heights. */
static inline double segment_distance(Vec3 from, Vec3 to, Vec3 point) {
    Vec3 along = vec3_sub(to, from);
    Vec3 offset = vec3_sub(point, from);
    double reach = vec3_dot(offset, along);
    double length = vec3_dot(along, along);
    if (reach > 0)
        offset = vec3_add_scaled(offset, along, reach < length ? -reach / length : -1);
    return vec3_dot(offset, offset);
}

static inline double side_height(const Facet *facet, int side, Vec3 point) {
    return vec3_dot(facet->outward[side], vec3_sub(point, facet->corners[side]));
}

static inline double plane_height(const Facet *facet, Vec3 point) {
    return vec3_dot(facet->normal, vec3_sub(point, facet->corners[0]));
}

static double facet_distance(const Facet *facet, Vec3 point) {
    double nearest = INFINITY;
    for (int side = 0; side < 3; side++)
        if (side_height(facet, side, point) >= 0) {
            double distance =
                segment_distance(facet->corners[side], facet->corners[side == 2 ? 0 : side + 1], point);
            nearest = MIN(nearest, distance);
        }
    double height = plane_height(facet, point);
    return nearest < INFINITY ? nearest : height * height;
}

static inline double box_distance(const Box *box, Vec3 point) {
    double sum = 0;
    for (int i = 0; i < 3; i++) {
        double inside = CLAMP(point.at[i], box->min.at[i], box->max.at[i]);
        sum += (point.at[i] - inside) * (point.at[i] - inside);
    }
    return sum;
}

typedef struct Search {
    const Target *target;
    const Facet *facet; /* the last one found, which is likely to do for the next point too */
    double at_least;    /* the slack, or the greatest distance that some point is known to have */
    double bound;       /* the greatest that a finished polygon may have */
    int64_t cuts_left;
} Search;

static void search_tier(Search *search, Vec3 point, int tier, uint32_t first, double enough,
                        double *nearest) {
    const Target *target = search->target;
    uint32_t count = MIN(BRANCHES, target->counts[tier] - first);
    double distances[BRANCHES];
    uint32_t start = 0;
    for (uint32_t i = 0; i < count; i++) {
        distances[i] = box_distance(&target->boxes[tier][first + i], point);
        start = distances[i] < distances[start] ? i : start;
    }
    for (uint32_t step = 0; step < BRANCHES && enough < *nearest; step++) {
        uint32_t i = (start + step) % BRANCHES;
        if (i >= count || distances[i] >= *nearest)
            continue;
        if (tier > 0) {
            search_tier(search, point, tier - 1, (first + i) * BRANCHES, enough, nearest);
            continue;
        }
        const Facet *facet = &target->facets[first + i];
        double height = plane_height(facet, point);
        double distance = height * height < *nearest ? facet_distance(facet, point) : INFINITY;
        if (distance < *nearest) {
            *nearest = distance;
            search->facet = facet;
        }
    }
}

/* Steps from facet to facet towards the one that the point lies over. */
static double walk_towards(Search *search, Vec3 point) {
    const Facet *facet = search->facet;
    const Facet *before = NULL;
    double nearest = INFINITY;
    for (int step = 0; step < MAX_WALK && facet; step++) {
        double heights[] = {side_height(facet, 0, point), side_height(facet, 1, point),
                            side_height(facet, 2, point)};
        int side = heights[1] > heights[0];
        side = heights[2] > heights[side] ? 2 : side;
        double distance = step == 0 || heights[side] * fabs(heights[side]) <= search->at_least
                              ? facet_distance(facet, point)
                              : INFINITY;
        if (distance < nearest) {
            nearest = distance;
            search->facet = facet;
        }
        if (heights[side] <= 0 || facet->beyond[side] == before)
            break;
        before = facet;
        facet = facet->beyond[side];
    }
    return nearest;
}

/* Finds a facet near the point: the nearest of all, if none is within what is allowed already. */
static double find_near(Search *search, Vec3 point) {
    double nearest = walk_towards(search, point);
    if (nearest > search->at_least)
        search_tier(search, point, search->target->top, 0, search->at_least, &nearest);
    search->at_least = MAX(search->at_least, nearest);
    return nearest;
}

static double tolerance(const Search *search) {
    return LOOSENESS * LOOSENESS * search->at_least;
}

typedef struct Polygon {
    int count;
    Vec3 corners[MAX_POLYGON_CORNERS];
} Polygon;

static double farthest_corner(const Polygon *polygon, const Facet *facet, Vec3 *corner) {
    double farthest = -1;
    for (int i = 0; i < polygon->count; i++) {
        double distance = facet_distance(facet, polygon->corners[i]);
        if (distance > farthest) {
            farthest = distance;
            *corner = polygon->corners[i];
        }
    }
    return farthest;
}

static Vec3 polygon_center(const Polygon *polygon) {
    Vec3 sum = vec3(0, 0, 0);
    for (int i = 0; i < polygon->count; i++)
        sum = vec3_add(sum, polygon->corners[i]);
    return vec3_scale(sum, 1.0 / polygon->count);
}

/* The polygon must have at most two thirds of the corners that there is room for. */
static void cut_polygon(Polygon whole, Plane plane, Polygon halves[2]) {
    halves[0].count = halves[1].count = 0;
    for (int i = 0; i < whole.count; i++) {
        Vec3 from = whole.corners[i];
        Vec3 to = whole.corners[i + 1 < whole.count ? i + 1 : 0];
        double heights[] = {plane_distance(plane, from), plane_distance(plane, to)};
        Polygon *half = &halves[heights[0] > 0];
        half->corners[half->count++] = from;
        if ((heights[0] > 0) == (heights[1] > 0))
            continue;
        Vec3 crossing = vec3_add_scaled(from, vec3_sub(to, from), heights[0] / (heights[0] - heights[1]));
        halves[0].corners[halves[0].count++] = crossing;
        halves[1].corners[halves[1].count++] = crossing;
    }
}

static void halve_polygon(Polygon whole, Polygon halves[2]) {
    int middle = whole.count / 2;
    halves[0] = whole;
    halves[0].count = middle + 1;
    halves[1].count = whole.count - middle + 1;
    for (int i = middle; i <= whole.count; i++)
        halves[1].corners[i - middle] = whole.corners[i % whole.count];
}

/* A plane a little outside the side of the facet that parts the corner from the centre, if one does. */
static bool find_side_cut(const Facet *facet, Vec3 center, Vec3 corner, double margin, Plane *plane) {
    double best = margin / 4;
    bool found = false;
    for (int side = 0; side < 3; side++) {
        double height = MAX(side_height(facet, side, center), 0) + margin;
        double beyond = side_height(facet, side, corner) - height;
        if (beyond > best) {
            best = beyond;
            *plane =
                (Plane){facet->outward[side], vec3_dot(facet->outward[side], facet->corners[side]) + height};
            found = true;
        }
    }
    return found;
}

/* Returns true when the polygon is finished, and else a plane to cut it by. */
static bool settle(Search *search, const Polygon *polygon, bool may_cut, Plane *cut) {
    Vec3 center = polygon_center(polygon);
    double nearest = find_near(search, center);
    const Facet *facet = search->facet;
    Vec3 corner = center;
    double farthest = farthest_corner(polygon, facet, &corner);
    if (may_cut && farthest > tolerance(search)) {
        if (find_side_cut(facet, center, corner, 0.7 * sqrt(tolerance(search) - nearest), cut))
            return false;
        find_near(search, corner);
    }
    if (may_cut && farthest > tolerance(search)) {
        Vec3 away = vec3_normalize(vec3_sub(corner, center));
        *cut = (Plane){away, vec3_dot(away, vec3_add_scaled(center, vec3_sub(corner, center), 0.3))};
        return false;
    }
    search->bound = MAX(search->bound, farthest);
    return true;
}

static void cover_triangle(Search *search, const Point *points, const uint32_t corners[3], double limit) {
    Polygon pending[MAX_PENDING];
    pending[0].count = 3;
    for (int i = 0; i < 3; i++)
        pending[0].corners[i] = point_vector(points[corners[i]]);
    for (int count = 1; count > 0 && search->at_least <= limit;) {
        Polygon *last = &pending[--count];
        Plane cut;
        if (last->count == 0 || settle(search, last, search->cuts_left > 0 && count + 2 <= MAX_PENDING, &cut))
            continue;
        if (3 * last->count > 2 * MAX_POLYGON_CORNERS)
            halve_polygon(*last, last);
        else
            cut_polygon(*last, cut, last);
        count += 2;
        search->cuts_left--;
    }
}

double deviation_bound(Surface from, const Target *target, double slack, double limit) {
    Search search = {.target = target,
                     .facet = target->facets,
                     .at_least = slack * slack,
                     .cuts_left = SPARE_CUTS + CUTS_PER_TRIANGLE * ((int64_t)from.count + target->counts[0])};
    double squared_limit = limit * limit;
    /* A good first figure saves cutting the early triangles finer than is needed. */
    for (size_t i = 0; i < 3 * (size_t)from.count && search.at_least <= squared_limit; i += 31)
        find_near(&search, point_vector(from.points[from.corners[i]]));
    for (size_t i = 0; i < from.count && search.at_least <= squared_limit; i++)
        cover_triangle(&search, from.points, from.corners + 3 * i, squared_limit);
    return search.at_least <= squared_limit ? sqrt(search.bound) : INFINITY;
}
