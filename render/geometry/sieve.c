#include "render/geometry/sieve.h"

enum {
    FEW_SAMPLES = 16 /* up to this many in a triangle's bounds are tried one by one */
};

void sieve_place(const SieveSetup *setup, Projected *projected, int index) {
    float z = projected->z[index];
    float scale = z < setup->near ? NAN : setup->orthographic ? setup->focal : setup->focal / z;
    projected->u[index] = projected->x[index] * scale + (setup->center[0] - 0.5F);
    projected->v[index] = projected->y[index] * scale + (setup->center[1] - 0.5F);
}

static void project(const SieveSetup *setup, const PatchData *patch, int vertex_count, Projected *projected) {
    const float(*m)[3] = setup->to_view;
    float *outputs[] = {projected->x, projected->y, projected->z};
    for (int i = 0; i < vertex_count; i++) {
        for (int k = 0; k < 3; k++)
            outputs[k][i] =
                (patch->x[i] * m[0][k] + patch->y[i] * m[1][k]) + (patch->z[i] * m[2][k] + m[3][k]);
        sieve_place(setup, projected, i);
    }
}

static inline float least(float a, float b, float c) {
    return MIN(MIN(a, b), c);
}

static inline float greatest(float a, float b, float c) {
    return MAX(MAX(a, b), c);
}

/* Narrows a span of samples to those between three positions. Returns false when none is left. */
static inline bool span_narrow(float a, float b, float c, int *first, int *count) {
    float low = MAX(least(a, b, c) - SIEVE_MARGIN, (float)*first);
    float high = MIN(greatest(a, b, c) + SIEVE_MARGIN, (float)(*first + *count - 1));
    if (!(low <= high))
        return false;
    *first = (int)low + ((float)(int)low < low);
    *count = (int)high - *first + 1;
    return *count > 0;
}

static int sift(const SieveSetup *setup, const PatchData *patch, int triangle_count,
                const Projected *projected, uint8_t *kept) {
    const float *u = projected->u;
    const float *v = projected->v;
    int count = 0;
    for (int i = 0; i < triangle_count; i++) {
        int a = patch->corners[0][i] % PATCH_MAX_VERTICES;
        int b = patch->corners[1][i] % PATCH_MAX_VERTICES;
        int c = patch->corners[2][i] % PATCH_MAX_VERTICES;
        float area = (u[b] - u[a]) * (v[c] - v[a]) - (u[c] - u[a]) * (v[b] - v[a]);
        Rect rect = setup->scissor;
        if (area * setup->facing > 0)
            continue;
        if (setup->keep_small || isnan(area) ||
            (span_narrow(u[a], u[b], u[c], &rect.x, &rect.width) &&
             span_narrow(v[a], v[b], v[c], &rect.y, &rect.height)))
            kept[count++] = (uint8_t)i;
    }
    return count;
}

const Sieve sieve_portable = {project, sift};

/* Whether a sample of `rect` lies in the triangle, give or take the margin, and is not hidden. */
static bool covers_open_sample(const Pyramid *pyramid, const float u[3], const float v[3], float area,
                               Rect rect, float nearest) {
    float across[3];
    float down[3];
    float inside[3];
    for (int k = 0; k < 3; k++) {
        int next = k == 2 ? 0 : k + 1;
        across[k] = area < 0 ? v[next] - v[k] : v[k] - v[next];
        down[k] = area < 0 ? u[k] - u[next] : u[next] - u[k];
        inside[k] = across[k] * ((float)rect.x - u[k]) + down[k] * ((float)rect.y - v[k]) +
                    SIEVE_MARGIN * (fabsf(across[k]) + fabsf(down[k]));
    }
    uint32_t rank = pyramid->depths ? hiding_rank(nearest) : 0;
    for (int y = 0; y < rect.height; y++)
        for (int x = 0; x < rect.width; x++) {
            float worst = least(inside[0] + across[0] * (float)x + down[0] * (float)y,
                                inside[1] + across[1] * (float)x + down[1] * (float)y,
                                inside[2] + across[2] * (float)x + down[2] * (float)y);
            if (worst >= 0 &&
                (!rank ||
                 depth_rank(pyramid->depths[sample_index(pyramid->width, rect.x + x, rect.y + y)]) >= rank))
                return true;
        }
    return false;
}

bool sieve_examine(Rect scissor, const Pyramid *pyramid, const Projected *projected, const int corners[3],
                   Rect *rect) {
    const float u[] = {projected->u[corners[0]], projected->u[corners[1]], projected->u[corners[2]]};
    const float v[] = {projected->v[corners[0]], projected->v[corners[1]], projected->v[corners[2]]};
    float area = (u[1] - u[0]) * (v[2] - v[0]) - (u[2] - u[0]) * (v[1] - v[0]);
    *rect = scissor;
    if (isnan(area))
        return true;
    if (!span_narrow(u[0], u[1], u[2], &rect->x, &rect->width) ||
        !span_narrow(v[0], v[1], v[2], &rect->y, &rect->height))
        return false;
    float nearest = least(projected->z[corners[0]], projected->z[corners[1]], projected->z[corners[2]]);
    /* With a vertex far outside the frame, the edge functions lose more than the margin. */
    bool local = fabsf(u[1] - u[0]) + fabsf(u[2] - u[0]) + fabsf(v[1] - v[0]) + fabsf(v[2] - v[0]) < 2048;
    if (local && rect_area(*rect) <= FEW_SAMPLES)
        return covers_open_sample(pyramid, u, v, area, *rect, nearest);
    return !pyramid_hides(pyramid, *rect, nearest);
}
