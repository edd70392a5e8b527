#include "render/frame/fxaa.h"

#include "render/lanes.h"
#include "render/rows.h"
#include "render/vectorised.h"

static const int LEAST_CONTRAST = 10; /* in levels */
static const int STEPS_UNCHECKED = 4; /* along an edge, before asking whether all have ended */
static const int WHOLE = 256;         /* the weight of a whole sample */

static inline int brightness(Color color) {
    return (77 * color.r + 140 * color.g + 39 * color.b) >> 8;
}

/* The model's own brightness without the backdrop's, set well apart from that of nothing at all. */
VECTORISED static void measure_row(const Color *restrict colors, int backdrop, int32_t *restrict lumas,
                                   int count) {
    for (int x = 0; x < count; x++) {
        int clear = 255 - colors[x].a;
        lumas[x] = brightness(colors[x]) - ((backdrop * clear + 255) >> 8) + clear + clear / 2;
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

/* Eight samples of a row. */
typedef struct Spot {
    const FxaaDesc *desc;
    int x, y;
    bool inland; /* all within FXAA_REACH of them is in the frame */
} Spot;

/* The samples that far from the spot's, or the nearest that are in the frame. */
static inline Ints beside(Spot spot, const void *plane, int right, int down) {
    const int32_t __attribute__((may_alias)) *words = plane;
    int width = spot.desc->width;
    if (spot.inland)
        return *(const Ints *)(words + sample_index(width, spot.x + right, spot.y + down));
    words += sample_index(width, 0, CLAMP(spot.y + down, 0, spot.desc->height - 1));
    Ints samples;
    for (int i = 0; i < LANES; i++)
        samples[i] = words[CLAMP(spot.x + right + i, 0, width - 1)];
    return samples;
}

/* The edge at each sample. */
typedef struct Edge {
    Ints due;    /* there is one, and the sample is to be smoothed */
    Ints level;  /* it runs along the row, and not down the column */
    Ints onward; /* its far side is below or to the right */
    Ints rise;   /* of the brightness, towards that side */
    Ints contrast;
} Edge;

/* Where an edge ends. */
typedef struct End {
    Ints distance; /* in half samples */
    Ints change;   /* of the two sides' summed brightness, there */
} End;

/* Follows the edges of the `open` lanes, which all run that way. */
static inline void follow(Spot spot, const Edge *edge, Ints open, int right, int down, End *end) {
    const int32_t *lumas = spot.desc->lumas;
    Ints sum = 2 * beside(spot, lumas, 0, 0) + edge->rise;
    for (int i = 1; i < FXAA_REACH && (i % STEPS_UNCHECKED != 1 || lanes_any(open)); i++) {
        int x = i * right;
        int y = i * down;
        Ints far = ints_choose(edge->onward, beside(spot, lumas, x + abs(down), y + abs(right)),
                               beside(spot, lumas, x - abs(down), y - abs(right)));
        Ints change = beside(spot, lumas, x, y) + far - sum;
        Ints ends = open & (2 * ints_abs(change) >= edge->contrast);
        *end = (End){ints_choose(ends, ints_all(2 * i - 1), end->distance),
                     ints_choose(ends, change, end->change)};
        open &= ~ends;
    }
}

static inline End find_end(Spot spot, const Edge *edge, int direction) {
    End end = {ints_all(2 * FXAA_REACH + 4), ints_all(0)};
    follow(spot, edge, edge->due & edge->level, direction, 0, &end);
    follow(spot, edge, edge->due & ~edge->level, 0, direction, &end);
    return end;
}

static inline Ints far_side_color(Spot spot, const Edge *edge) {
    const Color *source = spot.desc->source;
    return ints_choose(edge->level,
                       ints_choose(edge->onward, beside(spot, source, 0, 1), beside(spot, source, 0, -1)),
                       ints_choose(edge->onward, beside(spot, source, 1, 0), beside(spot, source, -1, 0)));
}

/* Exact for numbers as small as these. */
static inline Ints quotient(Ints dividend, Ints divisor) {
    return ints_of(floats_of(dividend) / floats_of(divisor));
}

/* The far side's weight. Only where it closes in at the nearer end does the true edge cross the sample. */
static inline Ints far_side_weight(Spot spot, const Edge *edge) {
    End one = find_end(spot, edge, -1);
    End other = find_end(spot, edge, 1);
    Ints first = one.distance < other.distance;
    Ints distance = ints_choose(first, one.distance, other.distance);
    Ints closes = ints_choose(first, one.change, other.change) * edge->rise > 0;
    return (WHOLE / 2 - quotient(WHOLE * distance, one.distance + other.distance)) & closes;
}

/* Colours are worked on two channels at a time: those at even bytes, and with a shift those at odd ones. */
static inline Words channels(Ints colors, int shift) {
    return (Words)colors >> shift & 0x00ff00ff;
}

static inline Ints mixed(Ints a, Ints b, Ints weight) {
    Words mix = {0};
    for (int shift = 0; shift <= 8; shift += 8)
        mix |= channels((Ints)(channels(a, shift) * (Words)(WHOLE - weight) +
                               channels(b, shift) * (Words)weight + 0x00800080),
                        8)
               << shift;
    return (Ints)mix;
}

static inline Ints neighbours_mean(Spot spot) {
    const Color *source = spot.desc->source;
    Words mean = {0};
    for (int shift = 0; shift <= 8; shift += 8) {
        Words sum =
            channels(beside(spot, source, -1, 0), shift) + channels(beside(spot, source, 1, 0), shift) +
            channels(beside(spot, source, 0, -1), shift) + channels(beside(spot, source, 0, 1), shift);
        mean |= channels((Ints)(sum + 0x00020002), 2) << shift;
    }
    return (Ints)mean;
}

static inline Ints is_steep(Ints rise) {
    return (Words)(rise + LEAST_CONTRAST) > 2U * LEAST_CONTRAST;
}

static inline Ints smoothed(Spot spot, Ints wanted) {
    const FxaaDesc *desc = spot.desc;
    Ints color = beside(spot, desc->source, 0, 0);
    Ints luma = beside(spot, desc->lumas, 0, 0);
    Ints left = beside(spot, desc->lumas, -1, 0) - luma;
    Ints right = beside(spot, desc->lumas, 1, 0) - luma;
    Ints up = beside(spot, desc->lumas, 0, -1) - luma;
    Ints down = beside(spot, desc->lumas, 0, 1) - luma;
    Ints columns = spot.x + LANE_NUMBERS; /* the frame's first and last are not smoothed */
    Ints due = (is_steep(left) | is_steep(right) | is_steep(up) | is_steep(down)) & wanted & (columns > 0) &
               (columns < desc->width - 1);
    if (!lanes_any(due))
        return color;

    Edge edge = {.due = due, .level = ints_abs(up) + ints_abs(down) >= ints_abs(left) + ints_abs(right)};
    Ints before = ints_choose(edge.level, up, left);
    Ints after = ints_choose(edge.level, down, right);
    edge.onward = ints_abs(after) > ints_abs(before);
    edge.rise = ints_choose(edge.onward, after, before);
    edge.contrast = ints_abs(edge.rise) - (edge.rise == 0); /* at least 1 */
    Ints weight = far_side_weight(spot, &edge);
    Ints smooth = mixed(color, far_side_color(spot, &edge), weight);

    /* A lone sample, or a step of one, has no length to go by. */
    Ints lone = ints_of(floats_clamp(
        floats_of(quotient(ints_abs(left + right + up + down) * 52, edge.contrast) - 45), 0, 150));
    return ints_choose(due, mixed(smooth, neighbours_mean(spot), lone * (WHOLE - 2 * weight) / WHOLE), color);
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

VECTORISED __attribute__((flatten)) static void smooth_span(const FxaaDesc *desc, Rect span) {
    uint64_t changes = find_changes(desc, span);
    bool inland_row = span.y >= FXAA_REACH && span.y + FXAA_REACH < desc->height;
    for (int x = span.x; changes; x += LANES, changes >>= LANES) {
        if (!(uint8_t)changes)
            continue;
        Ints wanted = (ints_all((uint8_t)changes) >> LANE_NUMBERS & 1) != 0;
        Color *result = desc->result + sample_index(desc->width, x, span.y);
        if (inland_row && x >= FXAA_REACH && x + LANES + FXAA_REACH <= desc->width) {
            *(Ints *)result =
                ints_choose(wanted, smoothed((Spot){desc, x, span.y, true}, wanted), *(Ints *)result);
            continue;
        }
        Ints colors = smoothed((Spot){desc, x, span.y, false}, wanted);
        for (int i = 0; i < LANES; i++)
            if (wanted[i])
                memcpy(result + i, &(int32_t){colors[i]}, sizeof *result);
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
