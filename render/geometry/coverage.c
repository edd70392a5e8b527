#include "render/geometry/coverage.h"

enum {
    FEW_SAMPLES = 9, /* up to this many in a triangle's bounds are tried one by one */
    LOCAL_SIZE = 2048
};

/* A larger triangle is cut to the frame by GL, in floats, and may move by this many samples. */
static const double CLIPPED_MARGIN = 0.25;
/* Across a narrower triangle, GL's depths need not follow the plane. */
static const double SLIVER_WIDTH = 0.1;

/* Whether a sample of `rect` lies in the triangle, give or take the margin, and is not hidden. */
static bool covers_open_sample(const Pyramid *pyramid, const float u[3], const float v[3], Rect rect,
                               float nearest) {
    float turn = copysignf(1, (u[1] - u[0]) * (v[2] - v[0]) - (u[2] - u[0]) * (v[1] - v[0]));
    float across[3];
    float down[3];
    float inside[3];
    for (int k = 0; k < 3; k++) {
        int next = k == 2 ? 0 : k + 1;
        across[k] = (v[k] - v[next]) * turn;
        down[k] = (u[next] - u[k]) * turn;
        inside[k] = across[k] * ((float)rect.x - u[k]) + down[k] * ((float)rect.y - v[k]) +
                    SIEVE_MARGIN * (fabsf(across[k]) + fabsf(down[k]));
    }
    uint32_t rank = pyramid->depths ? hiding_rank(nearest) : 0;
    /* One loop without branches, since none could be predicted. */
    bool open = false;
    for (int i = 0, x = 0, y = 0; i < rect.width * rect.height; i++) {
        float worst = least(inside[0] + across[0] * (float)x + down[0] * (float)y,
                            inside[1] + across[1] * (float)x + down[1] * (float)y,
                            inside[2] + across[2] * (float)x + down[2] * (float)y);
        float depth = rank ? pyramid->depths[sample_index(pyramid->width, rect.x + x, rect.y + y)] : 0;
        open |= (worst >= 0) & (depth_rank(depth) >= rank);
        bool wraps = ++x == rect.width;
        y += wraps;
        x *= !wraps;
    }
    return open;
}

/* A triangle as functions of the position on the screen: a * x + b * y + c, in a Vec3. They come from
 * homogeneous coordinates, and so hold for a triangle that reaches behind the eye. */
typedef struct Scan {
    Vec3 edges[3]; /* none is negative inside the triangle, or within the margin round it */
    Vec3 nearness; /* at least 1 / depth, or if orthographic minus the depth */
    bool flat;     /* `nearness` can be relied on */
} Scan;

static inline double steepness(Vec3 function) {
    return fabs(function.x) + fabs(function.y);
}

static bool scan_make(const SieveSetup *setup, const Projected *projected, const int corners[3],
                      double margin, Scan *scan) {
    Vec3 points[3];
    for (int k = 0; k < 3; k++) {
        double w = setup->orthographic ? 1 : projected->z[corners[k]];
        points[k] = vec3((double)projected->x[corners[k]] * setup->focal + (setup->center[0] - 0.5) * w,
                         (double)projected->y[corners[k]] * setup->focal + (setup->center[1] - 0.5) * w, w);
    }
    double scale = 1 / vec3_dot(points[0], vec3_cross(points[1], points[2]));
    scan->nearness = vec3(0, 0, 0);
    scan->flat = true;
    for (int k = 0; k < 3; k++) {
        Vec3 edge = vec3_scale(vec3_cross(points[k == 2 ? 0 : k + 1], points[k == 0 ? 2 : k - 1]), scale);
        scan->nearness =
            vec3_add_scaled(scan->nearness, edge, setup->orthographic ? -projected->z[corners[k]] : 1);
        scan->flat = scan->flat && steepness(edge) * fabs(points[k].z) * SLIVER_WIDTH < 1;
        edge.z += margin * steepness(edge);
        scan->edges[k] = edge;
    }
    scan->nearness.z += 8 * margin * steepness(scan->nearness);
    return isfinite(scan->nearness.z);
}

static inline bool row_is_open(const float *depths, int count, uint32_t rank) {
    uint32_t open = 0;
    for (int x = 0; x < count; x++)
        open |= depth_rank(depths[x]) >= rank;
    return open;
}

/* Looks at a row's samples in short stretches, each against the nearest that the triangle comes in it. */
static bool span_is_open(const Scan *scan, bool orthographic, const Pyramid *pyramid, int first, int last,
                         int y, float nearest) {
    enum {
        STRETCH = 16
    };
    const float *depths = pyramid->depths + sample_index(pyramid->width, 0, y);
    for (int x = first; x <= last; x += STRETCH) {
        int count = MIN(STRETCH, last + 1 - x);
        double nearness = scan->nearness.x * (scan->nearness.x > 0 ? x + count - 1 : x) +
                          scan->nearness.y * y + scan->nearness.z;
        float depth = !scan->flat ? 0 : orthographic ? (float)-nearness : 1 / (float)nearness;
        if (row_is_open(depths + x, count, hiding_rank(MAX(depth, nearest))))
            return true;
    }
    return false;
}

static bool scan_is_open(const Scan *scan, bool orthographic, const Pyramid *pyramid, Rect rect,
                         float nearest) {
    double per_x[3];
    for (int k = 0; k < 3; k++)
        per_x[k] = -1 / (scan->edges[k].x == 0 ? 1e-300 : scan->edges[k].x);
    for (int y = rect.y; y < rect.y + rect.height; y++) {
        double low = rect.x;
        double high = rect.x + rect.width - 1;
        for (int k = 0; k < 3; k++) {
            double crossing = (scan->edges[k].y * y + scan->edges[k].z) * per_x[k];
            low = per_x[k] < 0 ? MAX(crossing, low) : low;
            high = per_x[k] < 0 ? high : MIN(crossing, high);
        }
        if (low > high)
            continue;
        int first = (int)low + ((int)low < low);
        if (first <= (int)high &&
            (!pyramid->depths || span_is_open(scan, orthographic, pyramid, first, (int)high, y, nearest)))
            return true;
    }
    return false;
}

bool coverage_is_open(const SieveSetup *setup, const Pyramid *pyramid, const Projected *projected,
                      const int corners[3], Rect rect) {
    const float u[] = {projected->u[corners[0]], projected->u[corners[1]], projected->u[corners[2]]};
    const float v[] = {projected->v[corners[0]], projected->v[corners[1]], projected->v[corners[2]]};
    float nearest = least(projected->z[corners[0]], projected->z[corners[1]], projected->z[corners[2]]);
    bool local =
        fabsf(u[1] - u[0]) + fabsf(u[2] - u[0]) + fabsf(v[1] - v[0]) + fabsf(v[2] - v[0]) < LOCAL_SIZE;
    if (local && rect_area(rect) <= FEW_SAMPLES)
        return covers_open_sample(pyramid, u, v, rect, nearest);
    if (pyramid_hides(pyramid, rect, nearest))
        return false;
    Scan scan;
    return !scan_make(setup, projected, corners, local ? SIEVE_MARGIN : CLIPPED_MARGIN, &scan) ||
           scan_is_open(&scan, setup->orthographic, pyramid, rect, nearest);
}
