#include "render/image/rows.h"

#if defined(__x86_64__)
#include <immintrin.h>

/* Returns how many pixels it has done. */
__attribute__((target("avx2"))) static size_t
pack_avx2(uint8_t *row, const Color *pixels, const Color *reference, size_t count, PngLayout layout) {
    const __m256i drop_alpha =
        _mm256_broadcastsi128_si256(_mm_setr_epi8(0, 1, 2, 4, 5, 6, 8, 9, 10, 12, 13, 14, -1, -1, -1, -1));
    const __m256i close_gap = _mm256_setr_epi32(0, 1, 2, 4, 5, 6, 3, 7);
    size_t done = 0;
    for (; done + 8 <= count; done += 8) {
        __m256i eight = _mm256_loadu_si256((const __m256i *)(pixels + done));
        if (reference)
            eight = _mm256_sub_epi8(eight, _mm256_loadu_si256((const __m256i *)(reference + done)));
        if (layout == LAYOUT_RGB)
            eight = _mm256_permutevar8x32_epi32(_mm256_shuffle_epi8(eight, drop_alpha), close_gap);
        _mm256_storeu_si256((__m256i *)(row + done * layout), eight);
    }
    return done;
}
#endif

void row_pack(uint8_t *row, const Color *pixels, const Color *reference, size_t count, PngLayout layout) {
    size_t done = 0;
#if defined(__x86_64__)
    if (layout != LAYOUT_GRAY16 && __builtin_cpu_supports("avx2"))
        done = pack_avx2(row, pixels, reference, count, layout);
#endif
    for (; done < count; done++) {
        Color less = reference ? reference[done] : (Color){0};
        /* The next pixel overwrites the channels that the layout lacks. */
        uint8_t *out = row + done * layout;
        out[0] = (uint8_t)(pixels[done].r - less.r);
        out[1] = (uint8_t)(pixels[done].g - less.g);
        out[2] = (uint8_t)(pixels[done].b - less.b);
        out[3] = (uint8_t)(pixels[done].a - less.a);
    }
}
