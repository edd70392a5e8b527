#include "render/frame/fxaa.h"

#include <string.h>

#include "render/rows.h"
#include "render/vectorised.h"

enum {
    LEAST_CONTRAST = 10, /* in levels */
    WHOLE = 256          /* the weight of a whole sample */
};

static inline int brightness(Color color) {
    return (77 * color.r + 140 * color.g + 39 * color.b) >> 8;
}

/* The model's own brightness without the backdrop's, set well apart from that of nothing at all. */
VECTORISED static void measure_row(const Color *restrict colors, int backdrop, int16_t *restrict lumas,
                                   int count) {
    for (int x = 0; x < count; x++) {
        int clear = 255 - colors[x].a;
        lumas[x] = (int16_t)(brightness(colors[x]) - ((backdrop * clear + 255) >> 8) + clear + clear / 2);
    }
}

static void measure_rects(void *context, Rects rects) {
    const FxaaDesc *desc = context;
    for (const Rect *rect = rects.items; rect < rects.items + rects.count; rect++)
        for (int y = rect->y; y < rect->y + rect->height; y++) {
            size_t at = sample_index(desc->width, rect->x, y);
            measure_row(desc->source + at, brightness(desc->backdrop), desc->lumas + at, rect->width);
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
    int lone = MIN(abs(rises[0] + rises[1] + rises[2] + rises[3]) * 52 / contrast - 45, 150) *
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

/* A bit for each sample of the span that is to be written. */
static uint64_t find_changes(const FxaaDesc *desc, Rect span) {
    uint64_t all = UINT64_MAX >> (SPAN_WIDTH - span.width);
    if (!desc->earlier)
        return all;
    size_t at = sample_index(desc->width, span.x, span.y);
    uint64_t own = row_differences(desc->source + at, desc->earlier + at, span.width);
    if (own == all)
        return all;
    uint64_t bits = own | own << 1 | own >> 1;
    for (int y = span.y - 1; y <= span.y + 1; y += 2) {
        size_t beside = sample_index(desc->width, span.x, CLAMP(y, 0, desc->height - 1));
        bits |= row_differences(desc->source + beside, desc->earlier + beside, span.width);
    }
    size_t before = at - (span.x > 0);
    size_t after = at + (size_t)span.width - (span.x + span.width == desc->width);
    bits |= row_differences(desc->source + before, desc->earlier + before, 1);
    bits |= row_differences(desc->source + after, desc->earlier + after, 1) << (span.width - 1);
    return bits & all;
}

/* The frame's first and last columns are not smoothed. */
static void smooth_span(const FxaaDesc *desc, Rect span) {
    uint64_t changes = find_changes(desc, span);
    if (!changes)
        return;
    size_t start = sample_index(desc->width, span.x, span.y);
    int first = span.x == 0;
    const int16_t *row = desc->lumas + start + first;
    uint8_t edges[SPAN_WIDTH] = {0};
    find_edges(row, span.y > 0 ? row - desc->width : row, span.y + 1 < desc->height ? row + desc->width : row,
               MIN(span.width, desc->width - 1 - span.x) - first, edges + first);
    uint64_t starts = changes ^ changes << 1;
    for (int x = __builtin_ctzll(changes), end = 0; x < span.width;
         x = end < span.width ? run_end(starts, end, span.width) : end) {
        end = run_end(starts, x, span.width);
        memcpy(desc->result + start + x, desc->source + start + x, (size_t)(end - x) * sizeof(Color));
    }
    for (uint64_t due = changes & row_flags(edges); due; due &= due - 1) {
        int x = __builtin_ctzll(due);
        desc->result[start + (size_t)x] = smooth_sample(desc, span.x + x, span.y);
    }
}

static void smooth_spans(void *context, Rects spans) {
    for (size_t i = 0; i < spans.count; i++)
        smooth_span(context, spans.items[i]);
}

void fxaa_run(const FxaaDesc *desc) {
    rects_in_parallel(desc->known, measure_rects, (void *)desc);
    rects_in_parallel(desc->wanted, smooth_spans, (void *)desc);
}
