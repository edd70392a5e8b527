#include "render/frame/texels.h"

#include "render/rows.h"
#include "render/vectorised.h"

/* Added to a part's key, so that its bits are an ordinary float: llvmpipe fetches those quicker than
 * integers. */
static const uint32_t PART_BIAS = 0x20000000;

typedef struct Texel {
    float depth;
    uint32_t part;
    float normal, finish; /* whole numbers, of three bytes and of one */
} Texel;

static void find_parts(const Stage *stage, const uint32_t *ids, int count, uint32_t *parts) {
    uint64_t starts = row_run_starts(ids, count);
    for (int x = 0, end = 0; x < count; x = end) {
        end = run_end(starts, x, count);
        uint32_t part = ids[x] ? PART_BIAS + part_key(surface_part(stage, ids[x])) : 0;
        for (int i = x; i < end; i++)
            parts[i] = part;
    }
}

VECTORISED static void interleave(const float *restrict depths, const uint32_t *restrict parts,
                                  const Color *restrict normals, int count, Texel *restrict texels) {
    for (int x = 0; x < count; x++) {
        uint32_t word = color_word(normals[x]);
        texels[x] = (Texel){depths[x], parts[x], (float)(int)(word & 0xffffff), (float)(int)(word >> 24)};
    }
}

void texels_write(const Target *target, const Stage *stage, const Surfaces *surfaces, Rect rect) {
    Texel *band = memory_resize(NULL, sample_index(rect.width, 0, CELL), sizeof *band);
    for (int top = rect.y; top < rect.y + rect.height; top += CELL) {
        int rows = MIN(CELL, rect.y + rect.height - top);
        for (int y = 0; y < rows; y++)
            for (int x = 0; x < rect.width; x += SPAN_WIDTH) {
                size_t at = sample_index(surfaces->width, rect.x + x, top + y);
                int count = MIN(SPAN_WIDTH, rect.width - x);
                uint32_t parts[SPAN_WIDTH];
                find_parts(stage, surfaces->ids + at, count, parts);
                interleave(surfaces->depths + at, parts, surfaces->normals + at, count,
                           band + sample_index(rect.width, x, y));
            }
        target_write_rect(target, (Rect){rect.x, top, rect.width, rows}, band, rect.width);
    }
    free(band);
}
