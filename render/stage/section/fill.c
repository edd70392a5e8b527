#include "render/stage/section/fill.h"

#include <math.h>
#include <stdint.h>

/* A line sweeps upwards. Between two levels at which edges start, end or cross, the edges keep their order,
 * and the stretches that are wound round are trapezoids. A trapezoid grows for as long as its two sides go
 * on. Each is then triangulated with every corner that lies on its top or bottom. */

enum {
    MAX_STEPS = 200000000
};

typedef struct Edge {
    Point2 low, high;
    int winding;
    double x_bottom, x_top; /* in the present slab */
    size_t trapezoid;       /* the latest that has this edge on its left, counted from 1 */
} Edge;

typedef struct Trapezoid {
    const Edge *left, *right;
    double bottom, top;
} Trapezoid;

typedef struct Sweep {
    double tolerance;
    Edge *edges; /* by the height of their low end */
    size_t edge_count, next_edge;
    Edge **active; /* from left to right */
    size_t active_count;
    ARRAY(Trapezoid) trapezoids;
    uint64_t steps;
} Sweep;

static double edge_x(const Edge *edge, double y) {
    if (y >= edge->high.y)
        return edge->high.x;
    return edge->low.x + (edge->high.x - edge->low.x) * ((y - edge->low.y) / (edge->high.y - edge->low.y));
}

static int compare_points(const void *left, const void *right) {
    const Point2 *a = left, *b = right;
    return a->y != b->y ? (a->y > b->y) - (a->y < b->y) : (a->x > b->x) - (a->x < b->x);
}

static int compare_edges(const void *left, const void *right) {
    const Edge *a = left, *b = right;
    int order = compare_points(&a->low, &b->low);
    order = order ? order : compare_points(&a->high, &b->high);
    return order ? order : a->winding - b->winding;
}

/* Brings the active edges to the level `bottom`, and returns the next level at which one starts or ends. */
static double update_active(Sweep *sweep, double bottom) {
    while (sweep->next_edge < sweep->edge_count && sweep->edges[sweep->next_edge].low.y <= bottom) {
        Edge *edge = &sweep->edges[sweep->next_edge++];
        edge->x_top = edge->low.x;
        sweep->active[sweep->active_count++] = edge;
    }
    double top = sweep->next_edge < sweep->edge_count ? sweep->edges[sweep->next_edge].low.y : INFINITY;
    size_t kept = 0;
    for (size_t i = 0; i < sweep->active_count; i++) {
        Edge *edge = sweep->active[i];
        if (edge->high.y > bottom) {
            edge->x_bottom = edge->x_top;
            top = MIN(top, edge->high.y);
            sweep->active[kept++] = edge;
        }
    }
    sweep->active_count = kept;
    return top;
}

/* By insertion, since the order hardly changes from one slab to the next. */
static void sort_active(Sweep *sweep, double top) {
    Edge **active = sweep->active;
    for (size_t i = 0; i < sweep->active_count; i++) {
        Edge *edge = active[i];
        edge->x_top = edge_x(edge, top);
        size_t at = i;
        for (; at > 0 && active[at - 1]->x_bottom + active[at - 1]->x_top > edge->x_bottom + edge->x_top;
             at--)
            active[at] = active[at - 1];
        active[at] = edge;
        sweep->steps += 1 + i - at;
    }
}

/* The lowest level inside the slab at which neighbours cross, or else `top`. */
static double lowest_crossing(const Sweep *sweep, double bottom, double top) {
    double lowest = top;
    for (size_t i = 1; i < sweep->active_count; i++) {
        double below = sweep->active[i]->x_bottom - sweep->active[i - 1]->x_bottom;
        double above = sweep->active[i]->x_top - sweep->active[i - 1]->x_top;
        if (MIN(below, above) >= -sweep->tolerance)
            continue;
        double level = bottom + (top - bottom) * below / (below - above);
        lowest = level > bottom && level < lowest ? level : lowest;
    }
    return lowest;
}

static bool are_apart(const Sweep *sweep, const Edge *left, const Edge *right) {
    return MAX(right->x_bottom - left->x_bottom, right->x_top - left->x_top) > sweep->tolerance;
}

static void cover(Sweep *sweep, Edge *left, const Edge *right, double bottom, double top) {
    Trapezoid *below = left->trapezoid ? &sweep->trapezoids.items[left->trapezoid - 1] : NULL;
    if (below && below->right == right && below->top == bottom) {
        below->top = top;
    } else {
        ARRAY_PUSH(sweep->trapezoids, (Trapezoid){left, right, bottom, top});
        left->trapezoid = sweep->trapezoids.count;
    }
}

static void cover_slab(Sweep *sweep, double bottom, double top) {
    Edge *left = NULL;
    int winding = 0;
    for (size_t i = 0; i < sweep->active_count; i++) {
        Edge *edge = sweep->active[i];
        left = left ? left : edge;
        winding += edge->winding;
        if (winding != 0 || (i + 1 < sweep->active_count && !are_apart(sweep, edge, sweep->active[i + 1])))
            continue;
        if (left->x_bottom + left->x_top < edge->x_bottom + edge->x_top)
            cover(sweep, left, edge, bottom, top);
        left = NULL;
    }
}

static bool sweep_edges(Sweep *sweep) {
    for (double bottom = -INFINITY; sweep->steps < MAX_STEPS;) {
        double top = INFINITY, crossing = update_active(sweep, bottom);
        if (crossing == INFINITY)
            return true;
        while (crossing < top && sweep->steps < MAX_STEPS) {
            top = crossing;
            sort_active(sweep, top);
            crossing = lowest_crossing(sweep, bottom, top);
        }
        cover_slab(sweep, bottom, top);
        bottom = top;
    }
    return false;
}

/* The corners that lie on one level of a trapezoid, from left to right. */
typedef struct Row {
    const Point2 *first, *last;
} Row;

static Row find_row(const PointList *corners, const Trapezoid *trapezoid, double y) {
    Point2 left = {edge_x(trapezoid->left, y), y}, right = {edge_x(trapezoid->right, y), y};
    const Point2 *a = bsearch(&left, corners->items, corners->count, sizeof left, compare_points);
    const Point2 *b = bsearch(&right, corners->items, corners->count, sizeof right, compare_points);
    return (Row){MIN(a, b), MAX(a, b)};
}

static PointList sorted_corners(const Sweep *sweep) {
    PointList corners = {0};
    ARRAY_RESERVE(corners, 4 * sweep->trapezoids.count);
    for (size_t i = 0; i < 4 * sweep->trapezoids.count; i++) {
        const Trapezoid *trapezoid = &sweep->trapezoids.items[i / 4];
        double y = i & 2 ? trapezoid->top : trapezoid->bottom;
        corners.items[i] = (Point2){edge_x(i & 1 ? trapezoid->right : trapezoid->left, y), y};
    }
    qsort(corners.items, 4 * sweep->trapezoids.count, sizeof *corners.items, compare_points);
    for (size_t i = 0; i < 4 * sweep->trapezoids.count; i++)
        if (i == 0 || compare_points(&corners.items[i], &corners.items[corners.count - 1]) != 0)
            corners.items[corners.count++] = corners.items[i];
    return corners;
}

static void triangulate(const Sweep *sweep, PointList *triangles) {
    PointList corners = sorted_corners(sweep);
    for (size_t i = 0; i < sweep->trapezoids.count; i++) {
        const Trapezoid *trapezoid = &sweep->trapezoids.items[i];
        Row bottom = find_row(&corners, trapezoid, trapezoid->bottom);
        Row top = find_row(&corners, trapezoid, trapezoid->top);
        while (bottom.first < bottom.last || top.first < top.last) {
            ARRAY_PUSH(*triangles, *top.first);
            ARRAY_PUSH(*triangles, *bottom.first);
            const Point2 *next = bottom.first < bottom.last ? ++bottom.first : ++top.first;
            ARRAY_PUSH(*triangles, *next);
        }
    }
    ARRAY_FREE(corners);
}

/* Whether a level line meets more edges, on average, than an upright one. */
static bool is_crowded_across(const SegmentList *contours) {
    Point2 min = {INFINITY, INFINITY}, max = {-INFINITY, -INFINITY}, travel = {0};
    for (size_t i = 0; i < contours->count; i++) {
        Point2 from = contours->items[i].from, to = contours->items[i].to;
        min = (Point2){MIN(min.x, to.x), MIN(min.y, to.y)};
        max = (Point2){MAX(max.x, to.x), MAX(max.y, to.y)};
        travel = (Point2){travel.x + fabs(to.x - from.x), travel.y + fabs(to.y - from.y)};
    }
    return travel.y * (max.x - min.x) > travel.x * (max.y - min.y);
}

static Point2 turn(Point2 point, int quarters) {
    return quarters ? (Point2){-point.y * quarters, point.x * quarters} : point;
}

void fill_contours(const SegmentList *contours, double tolerance, PointList *corners) {
    int quarters = is_crowded_across(contours);
    Sweep sweep = {.tolerance = tolerance,
                   .edges = memory_zeroed(contours->count, sizeof(Edge)),
                   .active = memory_zeroed(contours->count, sizeof(Edge *))};
    for (size_t i = 0; i < contours->count; i++) {
        Point2 from = turn(contours->items[i].from, quarters), to = turn(contours->items[i].to, quarters);
        if (from.y != to.y)
            sweep.edges[sweep.edge_count++] = from.y < to.y ? (Edge){.low = from, .high = to, .winding = -1}
                                                            : (Edge){.low = to, .high = from, .winding = 1};
    }
    qsort(sweep.edges, sweep.edge_count, sizeof *sweep.edges, compare_edges);
    size_t first = corners->count;
    if (sweep_edges(&sweep))
        triangulate(&sweep, corners);
    for (size_t i = first; i < corners->count; i++)
        corners->items[i] = turn(corners->items[i], -quarters);
    free(sweep.edges);
    free(sweep.active);
    ARRAY_FREE(sweep.trapezoids);
}
