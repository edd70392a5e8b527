/* It goes by groups of triangles: their edges → the span of each row → the dashes that show → their details.
 * Each step writes its list without asking what to keep, since such a branch could not be predicted. */
#include "render/geometry/plot.h"

#include "render/geometry/plot_normals.h"

enum {
    MOST_AREA = 2048,   /* samples; from here on, GL is as quick */
    MOST_EXTENT = 2048, /* samples, along and across two of the edges */
    TALL = 6            /* rows that are worth asking the pyramid about */
};

/* GL moves a corner by up to 1/512 of a sample. A plotted triangle reaches a little further than that past
 * its edges, so that no gap opens beside a neighbour that GL draws. */
static const float OVERLAP = 1.0F / 400;
/* From a thinner triangle, depth could not be carried that far. */
static const float LEAST_WIDTH = 1.0F / 256;

/* As in shaders/geometry/triangle.vert. */
static const float LIFT_STEP = 1.0F / 1048576;
static const float LONGEST_STEP = 3e-5F;

/* The samples in each triangle's bounds. Edge k crosses row y at slopes[k] * (y - v[k]), plus starts[k] if it
 * opens the row, or else plus ends[k]. */
typedef struct Edges {
    Ints left, right, top, bottom;
    Floats slopes[3], starts[3], ends[3];
} Edges;

/* In perspective, of the inverse depth. */
typedef struct DepthRamp {
    Ramp ramp;
    Floats least, most;
} DepthRamp;

/* The samples of one row that a triangle covers. */
typedef struct RowSpan {
    uint32_t ends;  /* the first, and the last in the high half */
    uint32_t place; /* the row, and the lane in the high half */
} RowSpan;

static inline Floats least_of(const Floats values[3]) {
    return floats_min(floats_min(values[0], values[1]), values[2]);
}

static inline Floats most_of(const Floats values[3]) {
    return floats_max(floats_max(values[0], values[1]), values[2]);
}

static inline Ints small_lanes(const Group *group) {
    const Floats *u = group->u;
    const Floats *v = group->v;
    Floats extent =
        floats_abs(u[1] - u[0]) + floats_abs(u[2] - u[0]) + floats_abs(v[1] - v[0]) + floats_abs(v[2] - v[0]);
    Floats area = floats_abs(group->area);
    return (area <= 2.0F * MOST_AREA) & (area > LEAST_WIDTH * extent) & (extent < (float)MOST_EXTENT);
}

static inline void bound(const Floats at[3], int first, int count, Ints *low, Ints *high) {
    *low = floats_ceil(floats_clamp(least_of(at) - OVERLAP, (float)first, (float)(first + count)));
    *high = ints_of(floats_clamp(most_of(at) + OVERLAP + 1, (float)first, (float)(first + count))) - 1;
}

static inline void edges_make(const Group *group, Rect scissor, Edges *edges) {
    bound(group->u, scissor.x, scissor.width, &edges->left, &edges->right);
    bound(group->v, scissor.y, scissor.height, &edges->top, &edges->bottom);
    for (int k = 0; k < 3; k++) {
        int next = (k + 1) % 3;
        Floats fall = group->v[next] - group->v[k];
        edges->slopes[k] = (group->u[next] - group->u[k]) /
                           floats_turn(floats_max(floats_abs(fall), floats_all(1e-6F)), fall);
        Floats margin = OVERLAP * (1 + floats_abs(edges->slopes[k]));
        Ints opens = ((Ints)fall ^ (Ints)group->area) < 0;
        edges->starts[k] = floats_choose(opens, group->u[k] - margin, floats_all(-INFINITY));
        edges->ends[k] = floats_choose(opens, floats_all(INFINITY), group->u[k] + margin);
    }
}

static inline DepthRamp depth_ramp_make(const Group *group, const Plot *plot) {
    Floats depths[3];
    for (int k = 0; k < 3; k++) {
        depths[k] =
            group->z[k] - (float)plot->lift * floats_min(LIFT_STEP * group->z[k], floats_all(LONGEST_STEP));
        if (!plot->setup->orthographic)
            depths[k] = 1 / depths[k];
    }
    return (DepthRamp){ramp_make(group, depths), least_of(depths), most_of(depths)};
}

static inline bool is_hidden(const Group *group, const Edges *edges, int lane, const Pyramid *pyramid) {
    Rect rect = {edges->left[lane], edges->top[lane], edges->right[lane] - edges->left[lane] + 1,
                 edges->bottom[lane] - edges->top[lane] + 1};
    return rect.height >= TALL &&
           (rect.width <= 0 ||
            pyramid_hides(pyramid, rect, least(group->z[0][lane], group->z[1][lane], group->z[2][lane])));
}

/* Appends the spans of one lane's triangle, and returns their end. It also writes there. */
static inline RowSpan *list_spans(const Group *group, const Edges *edges, int lane, RowSpan *span) {
    int y = edges->top[lane];
    do {
        Ints rows = y + LANE_NUMBERS;
        Floats low = floats_all((float)edges->left[lane]);
        Floats high = floats_all((float)edges->right[lane]);
        for (int k = 0; k < 3; k++) {
            Floats run = edges->slopes[k][lane] * (floats_of(rows) - group->v[k][lane]);
            low = floats_max(edges->starts[k][lane] + run, low);
            high = floats_min(edges->ends[k][lane] + run, high);
        }
        Ints first = floats_ceil(low);
        Ints used = (low <= high) & (floats_of(first) <= high) & (rows <= edges->bottom[lane]);
        Words ends = (Words)first | (Words)ints_of(high) << 16;
        for (int i = 0; i < LANES; i++) {
            *span = (RowSpan){ends[i], (uint32_t)(lane << 16 | y) + (uint32_t)i};
            span -= used[i];
        }
        y += LANES;
    } while (y <= edges->bottom[lane]);
    return span;
}

/* A span has a dash at each end, and one for every LANES samples between. */
static inline size_t most_dashes(const RowSpan *span, const RowSpan *end) {
    uint32_t count = 0;
    for (; span < end; span++)
        count += ((span->ends >> 16) - (span->ends & 0xffff)) / LANES + 2;
    return count;
}

/* Appends the span's dashes in which the triangle is the nearest, with its lane for an id. */
static inline Dash *test_span(const Group *group, const DepthRamp *depth, const Plot *plot, RowSpan span,
                              Dash *dash) {
    int first = (int)(span.ends & 0xffff);
    int last = (int)(span.ends >> 16);
    int y = (int)(span.place & 0xffff);
    uint32_t lane = span.place >> 16;
    int width = plot->surfaces->width;
    const float *row = plot->surfaces->depths + sample_index(width, 0, y);
    do {
        int x = MIN(first & -LANES, width - LANES);
        Floats depths =
            floats_clamp(ramp_along(&depth->ramp, group, lane, x, y), depth->least[lane], depth->most[lane]);
        if (!plot->setup->orthographic)
            depths = 1 / depths;
        Words ranks = ((Words)depths & ~1U) - 1; /* see depth_is_from_gl */
        Ints shows = (x + LANE_NUMBERS >= first) & (x + LANE_NUMBERS <= last) &
                     (ranks < *(const Words *)(row + x) - 1);
        dash->ranks = ranks | ~(Words)shows;
        dash->x = (uint16_t)x;
        dash->y = (uint16_t)y;
        dash->id = lane;
        dash += lanes_any(shows);
        first = x + LANES;
    } while (first <= last);
    return dash;
}

static inline void finish_dashes(const Group *group, const Plot *plot, const uint8_t *triangles, Dash *first,
                                 Dashes *dashes) {
    const Dash *end = dashes->items + dashes->count;
    bool shaded = plot->surfaces->planes & (PLANE_NORMALS | PLANE_LIGHTS);
    if (shaded)
        set_normals(group, plot, first, end);
    unsigned lanes = 0;
    for (Dash *dash = first; dash < end; dash++) {
        lanes |= 1U << dash->id;
        if (!shaded)
            dash->details = (Words){0} + plot->first_reference + triangles[dash->id];
        dash->id = plot->id;
    }
    dashes->triangles += (size_t)__builtin_popcount(lanes);
}

static inline void plot_group(const Group *group, Ints wanted, const Plot *plot, const uint8_t *triangles,
                              Dashes *dashes) {
    Edges edges;
    edges_make(group, plot->setup->scissor, &edges);
    RowSpan spans[LANES * (MOST_EXTENT + 2)];
    RowSpan *end = spans;
    for (int lane = 0; lane < LANES; lane++)
        if (wanted[lane] && !is_hidden(group, &edges, lane, plot->pyramid))
            end = list_spans(group, &edges, lane, end);
    if (end == spans)
        return;
    size_t room = dashes->count + most_dashes(spans, end);
    if (room > dashes->capacity)
        ARRAY_RESERVE(*dashes, room);
    DepthRamp depth = depth_ramp_make(group, plot);
    Dash *first = dashes->items + dashes->count;
    Dash *dash = first;
    for (const RowSpan *span = spans; span < end; span++)
        dash = test_span(group, &depth, plot, *span, dash);
    dashes->count += (size_t)(dash - first);
    if (dash > first)
        finish_dashes(group, plot, triangles, first, dashes);
}

static inline int plot_triangles(const Plot *plot, uint8_t *triangles, int count, Dashes *dashes) {
    int left = 0;
    for (int first = 0; first < count; first += LANES) {
        int taken = MIN(LANES, count - first);
        Group group;
        group_gather(&group, plot, triangles + first, taken);
        Ints small = small_lanes(&group) & (LANE_NUMBERS < taken);
        if (lanes_any(small))
            plot_group(&group, small, plot, triangles + first, dashes);
        for (int lane = 0; lane < taken; lane++) {
            triangles[left] = triangles[first + lane];
            left += !small[lane];
        }
    }
    return left;
}

__attribute__((flatten)) int plot_portably(const Plot *plot, uint8_t *triangles, int count, Dashes *dashes) {
    return plot_triangles(plot, triangles, count, dashes);
}

#ifdef __x86_64__
__attribute__((flatten, target("avx2"))) static int plot_with_avx2(const Plot *plot, uint8_t *triangles,
                                                                   int count, Dashes *dashes) {
    return plot_triangles(plot, triangles, count, dashes);
}
#endif

Plotter *plotter_fastest(void) {
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx2"))
        return plot_with_avx2;
#endif
    return plot_portably;
}
