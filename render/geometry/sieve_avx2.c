/* A last, partial step of LANES reads into the patch's padding. */
#include "render/geometry/sieve.h"

#ifdef __x86_64__

#include <immintrin.h>

#include "render/lanes.h"

#define AVX2 __attribute__((target("avx2")))

AVX2 static inline __m256 transform(const float m[4][3], int k, __m256 x, __m256 y, __m256 z) {
    return (x * m[0][k] + y * m[1][k]) + (z * m[2][k] + m[3][k]);
}

AVX2 static void project(const SieveSetup *setup, const PatchData *patch, int vertex_count,
                         Projected *projected) {
    __m256 focal = _mm256_set1_ps(setup->focal);
    __m256 orthographic = _mm256_set1_ps(setup->orthographic ? -1 : 0);
    for (int i = 0; i < vertex_count; i += LANES) {
        /* What follows the coordinates may read as denormal numbers, which are slow. */
        __m256i used = _mm256_cmpgt_epi32(_mm256_set1_epi32(vertex_count - i),
                                          _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7));
        __m256 x = _mm256_loadu_ps(patch->x + i);
        __m256 y = _mm256_loadu_ps(patch->y + i);
        __m256 z = _mm256_and_ps(_mm256_loadu_ps(patch->z + i), _mm256_castsi256_ps(used));
        __m256 view_x = transform(setup->to_view, 0, x, y, z);
        __m256 view_y = transform(setup->to_view, 1, x, y, z);
        __m256 view_z = transform(setup->to_view, 2, x, y, z);
        __m256 behind =
            _mm256_cmp_ps(view_z, _mm256_set1_ps(setup->near), _CMP_LT_OQ); /* all ones is a NaN */
        __m256 scale =
            _mm256_or_ps(focal / _mm256_blendv_ps(view_z, _mm256_set1_ps(1), orthographic), behind);
        _mm256_store_ps(projected->x + i, view_x);
        _mm256_store_ps(projected->y + i, view_y);
        _mm256_store_ps(projected->z + i, view_z);
        _mm256_store_ps(projected->u + i, view_x * scale + (setup->center[0] - 0.5F));
        _mm256_store_ps(projected->v + i, view_y * scale + (setup->center[1] - 0.5F));
    }
}

/* The lanes in which a sample from `first` on, of `count`, lies between the three positions. */
AVX2 static inline __m256 spans_a_sample(const __m256 at[3], int first, int count) {
    __m256 low = _mm256_min_ps(_mm256_min_ps(at[0], at[1]), at[2]) - SIEVE_MARGIN;
    __m256 high = _mm256_max_ps(_mm256_max_ps(at[0], at[1]), at[2]) + SIEVE_MARGIN;
    return _mm256_cmp_ps(_mm256_ceil_ps(_mm256_max_ps(low, _mm256_set1_ps((float)first))),
                         _mm256_min_ps(high, _mm256_set1_ps((float)(first + count - 1))), _CMP_LE_OQ);
}

AVX2 static int sift(const SieveSetup *setup, const PatchData *patch, int triangle_count,
                     const Projected *projected, uint8_t *kept) {
    int count = 0;
    for (int i = 0; i < triangle_count; i += LANES) {
        __m256 u[3];
        __m256 v[3];
        for (int k = 0; k < 3; k++) {
            __m256i corner = _mm256_cvtepu8_epi32(_mm_loadu_si64(patch->corners[k] + i));
            corner = _mm256_and_si256(corner, _mm256_set1_epi32(PATCH_MAX_VERTICES - 1));
            u[k] = _mm256_i32gather_ps(projected->u, corner, sizeof(float));
            v[k] = _mm256_i32gather_ps(projected->v, corner, sizeof(float));
        }
        __m256 area = (u[1] - u[0]) * (v[2] - v[0]) - (u[2] - u[0]) * (v[1] - v[0]);
        __m256 sampled = _mm256_and_ps(spans_a_sample(u, setup->scissor.x, setup->scissor.width),
                                       spans_a_sample(v, setup->scissor.y, setup->scissor.height));
        int lanes = setup->keep_small
                        ? 0xff
                        : _mm256_movemask_ps(_mm256_or_ps(sampled, _mm256_cmp_ps(area, area, _CMP_UNORD_Q)));
        int backs = _mm256_movemask_ps(_mm256_cmp_ps(area * setup->facing, _mm256_setzero_ps(), _CMP_GT_OQ));
        lanes &= setup->backs ? backs : ~backs;
        lanes &= (1 << MIN(triangle_count - i, LANES)) - 1;
        for (; lanes; lanes &= lanes - 1)
            kept[count++] = (uint8_t)(i + __builtin_ctz((unsigned)lanes));
    }
    return count;
}

const Sieve *sieve_avx2(void) {
    static const Sieve sieve = {project, sift};
    return __builtin_cpu_supports("avx2") ? &sieve : NULL;
}

#else

const Sieve *sieve_avx2(void) {
    return NULL;
}

#endif
