#include "render/frame/fxaa.h"

#include <string.h>

#include "render/vectorised.h"

enum {
    LEAST_CONTRAST = 10, /* in levels */
    WHOLE = 256          /* the weight of a whole sample */
};

/* The brightness over white, plus some of the alpha, so that an edge against a transparent background counts
 * too. */
VECTORISED static void measure_row(const Color *restrict colors, int16_t *restrict lumas, int count) {
    for (int x = 0; x < count; x++)
        lumas[x] = (int16_t)(((77 * colors[x].r + 140 * colors[x].g + 39 * colors[x].b) >> 8) - colors[x].a -
                             colors[x].a / 2);
}

static void measure_rects(void *context, Rects rects) {
    const FxaaDesc *desc = context;
    for (const Rect *rect = rects.items; rect < rects.items + rects.count; rect++)
        for (int y = rect->y; y < rect->y + rect->height; y++) {
            size_t at = sample_index(desc->width, rect->x, y);
            measure_row(desc->source + at, desc->lumas + at, rect->width);
        }
}

/* Where an edge ends. */
typedef struct End {
    int distance; /* in half samples */
    int change;   /* of the two sides' summed brightness, there */
} End;

static inline End follow(const int16_t *luma, ptrdiff_t along, ptrdiff_t across, int room, int contrast) {
    int sum = luma[0] + luma[across];
    for (int i = 1; i <= MIN(room, FXAA_REACH - 1); i++) {
        int change = luma[i * along] + luma[i * along + across] - sum;
        if (2 * abs(change) >= contrast)
            return (End){2 * i - 1, change};
    }
    return (End){2 * FXAA_REACH + 4, 0};
}

static inline Color mixed(Color a, Color b, unsigned weight) {
    uint64_t sum = color_spread(a) * (WHOLE - weight) + color_spread(b) * weight + 0x0080008000800080U;
    return color_gathered(sum >> 8);
}

static Color smooth_sample(const FxaaDesc *desc, int x, int y) {
    size_t at = sample_index(desc->width, x, y);
    const int16_t *luma = desc->lumas + at;
    const Color *color = desc->source + at;
    const int rooms[] = {x, desc->width - 1 - x, y, desc->height - 1 - y};
    const ptrdiff_t steps[] = {rooms[0] ? -1 : 0, rooms[1] ? 1 : 0, rooms[2] ? -desc->width : 0,
                               rooms[3] ? desc->width : 0};
    const int rises[] = {luma[steps[0]] - *luma, luma[steps[1]] - *luma, luma[steps[2]] - *luma,
                         luma[steps[3]] - *luma};

    int across = abs(rises[2]) + abs(rises[3]) >= abs(rises[0]) + abs(rises[1]) ? 2 : 0;
    int along = 2 - across;
    across += abs(rises[across + 1]) > abs(rises[across]);
    int contrast = MAX(abs(rises[across]), 1);
    End one = follow(luma, steps[along], steps[across], rooms[along], contrast);
    End other = follow(luma, steps[along + 1], steps[across], rooms[along + 1], contrast);
    End nearer = one.distance < other.distance ? one : other;
    /* Only where the far side closes in at the nearer end does the true edge cross this sample. */
    int blend = nearer.change * rises[across] > 0
                    ? WHOLE / 2 - WHOLE * nearer.distance / (one.distance + other.distance)
                    : 0;
    Color smooth = mixed(*color, color[steps[across]], (unsigned)blend);

    /* A lone sample, or a step of one, has no length to go by. */
    int lone = MIN(abs(rises[0] + rises[1] + rises[2] + rises[3]) * 46 / contrast - 40, 115) *
               (WHOLE - 2 * blend) / WHOLE;
    if (lone <= 0)
        return smooth;
    uint64_t around = color_spread(color[steps[0]]) + color_spread(color[steps[1]]) +
                      color_spread(color[steps[2]]) + color_spread(color[steps[3]]);
    return mixed(smooth, color_gathered((around + 0x0002000200020002U) >> 2), (unsigned)lone);
}

static inline int16_t apart(int16_t a, int16_t b) {
    return (int16_t)(a > b ? a - b : b - a);
}

/* Reads one sample past each end of the row. */
VECTORISED static void find_edges(const int16_t *restrict row, const int16_t *restrict above,
                                  const int16_t *restrict below, int count, uint8_t *restrict edges) {
    for (int x = 0; x < count; x++) {
        int16_t level = MAX(apart(row[x], row[x - 1]), apart(row[x], row[x + 1]));
        int16_t upright = MAX(apart(row[x], above[x]), apart(row[x], below[x]));
        edges[x] = MAX(level, upright) > LEAST_CONTRAST;
    }
}

/* The frame's first and last columns are left as they are. */
static void smooth_row(const FxaaDesc *desc, int first, int count, int y) {
    size_t start = sample_index(desc->width, first, y);
    memcpy(desc->result + start, desc->source + start, (size_t)count * sizeof(Color));
    count = MIN(first + count, desc->width - 1) - MAX(first, 1);
    first = MAX(first, 1);
    const int16_t *row = desc->lumas + sample_index(desc->width, first, y);
    uint8_t edges[REGION_WIDEST_RECT] = {0};
    find_edges(row, y > 0 ? row - desc->width : row, y + 1 < desc->height ? row + desc->width : row, count,
               edges);
    for (int group = 0; group < count; group += 8) {
        uint64_t eight = 0;
        memcpy(&eight, edges + group, sizeof eight);
        for (; eight; eight &= eight - 1) {
            int x = first + group + __builtin_ctzll(eight) / 8;
            desc->result[sample_index(desc->width, x, y)] = smooth_sample(desc, x, y);
        }
    }
}

static void smooth_rects(void *context, Rects rects) {
    for (const Rect *rect = rects.items; rect < rects.items + rects.count; rect++)
        for (int y = rect->y; y < rect->y + rect->height; y++)
            smooth_row(context, rect->x, rect->width, y);
}

void fxaa_run(const FxaaDesc *desc) {
    rects_in_parallel(desc->known, measure_rects, (void *)desc);
    rects_in_parallel(desc->wanted, smooth_rects, (void *)desc);
}
