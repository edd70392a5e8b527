#include "render/geometry/sieve.h"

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
        if ((area * setup->facing > 0) != setup->backs)
            continue;
        if (setup->keep_small || isnan(area) ||
            (span_narrow(u[a], u[b], u[c], &rect.x, &rect.width) &&
             span_narrow(v[a], v[b], v[c], &rect.y, &rect.height)))
            kept[count++] = (uint8_t)i;
    }
    return count;
}

const Sieve sieve_portable = {project, sift};
