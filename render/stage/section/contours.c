#include "render/stage/section/contours.h"

#include <math.h>
#include <stdint.h>

enum {
    /* The searches below are quadratic, so beyond these they settle for less. */
    MAX_LOOSE_ENDS = 20000,
    MAX_NESTED_CONTOURS = 20000
};

#define NO_END SIZE_MAX

/* Segment i has the ends 2 i, where it starts, and 2 i + 1. */
typedef struct End {
    Point2 point;
    size_t number;
} End;

typedef struct Contour {
    size_t first, count; /* in the output */
    Point2 min, max;
    double area;      /* positive when it runs counter-clockwise */
    double agreement; /* the length that runs the way it was given, less the length that does not */
} Contour;

typedef struct Chainer {
    const Segment *segments;
    End *ends; /* sorted by point */
    size_t end_count;
    size_t *meeting; /* for each end, where those at its point start in `ends` */
    bool *used;      /* for each segment */
    ARRAY(size_t) loose_ends;
    SegmentList *output;
    ARRAY(Contour) contours;
} Chainer;

static bool points_equal(Point2 a, Point2 b) {
    return a.x == b.x && a.y == b.y;
}

static double distance_squared(Point2 a, Point2 b) {
    return (a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y);
}

static Point2 end_point(const Chainer *chainer, size_t end) {
    return end % 2 ? chainer->segments[end / 2].to : chainer->segments[end / 2].from;
}

static int compare_ends(const void *left, const void *right) {
    const End *a = left, *b = right;
    if (!points_equal(a->point, b->point))
        return (a->point.x != b->point.x ? a->point.x < b->point.x : a->point.y < b->point.y) ? -1 : 1;
    return (a->number > b->number) - (a->number < b->number);
}

static void find_meetings(Chainer *chainer) {
    End *ends = chainer->ends;
    for (size_t i = 0; i < chainer->end_count; i++)
        ends[i] = (End){end_point(chainer, i), i};
    qsort(ends, chainer->end_count, sizeof *ends, compare_ends);
    for (size_t first = 0, next = 0; first < chainer->end_count; first = next) {
        for (; next < chainer->end_count && points_equal(ends[next].point, ends[first].point); next++)
            chainer->meeting[ends[next].number] = first;
        if ((next - first) % 2)
            ARRAY_PUSH(chainer->loose_ends, ends[first].number);
    }
}

/* An unused segment's end at the same point as `end`: a start if there is one. */
static size_t unused_end_at(const Chainer *chainer, size_t end) {
    size_t first = chainer->meeting[end], found = NO_END;
    for (size_t i = first; i < chainer->end_count && chainer->meeting[chainer->ends[i].number] == first;
         i++) {
        size_t other = chainer->ends[i].number;
        if (!chainer->used[other / 2] && other % 2 == 0)
            return other;
        found = chainer->used[other / 2] ? found : other;
    }
    return found;
}

/* The meshes that close a solid together round their shared vertices differently, which leaves gaps. */
static size_t nearest_loose_end(const Chainer *chainer, Point2 point, double limit) {
    size_t nearest = NO_END;
    for (size_t i = 0; i < chainer->loose_ends.count && chainer->loose_ends.count <= MAX_LOOSE_ENDS; i++) {
        size_t end = chainer->loose_ends.items[i];
        double distance = distance_squared(point, end_point(chainer, end));
        if (distance < limit && unused_end_at(chainer, end) != NO_END) {
            nearest = unused_end_at(chainer, end);
            limit = distance;
        }
    }
    return nearest;
}

static void extend_contour(Contour *contour, SegmentList *output, Point2 from, Point2 to) {
    if (points_equal(from, to))
        return;
    ARRAY_PUSH(*output, (Segment){from, to});
    contour->count++;
    contour->area += (from.x * to.y - to.x * from.y) / 2;
    contour->min = (Point2){MIN(contour->min.x, to.x), MIN(contour->min.y, to.y)};
    contour->max = (Point2){MAX(contour->max.x, to.x), MAX(contour->max.y, to.y)};
}

static void follow_contour(Chainer *chainer, size_t end) {
    Point2 start = end_point(chainer, end), at = start;
    Contour contour = {.first = chainer->output->count, .min = start, .max = start};
    while (end != NO_END) {
        Point2 from = end_point(chainer, end), to = end_point(chainer, end ^ 1);
        chainer->used[end / 2] = true;
        extend_contour(&contour, chainer->output, at, from);
        extend_contour(&contour, chainer->output, from, to);
        contour.agreement += sqrt(distance_squared(from, to)) * (end % 2 ? -1 : 1);
        at = to;
        if (points_equal(at, start))
            break;
        end = unused_end_at(chainer, end ^ 1);
        if (end == NO_END)
            end = nearest_loose_end(chainer, at, distance_squared(at, start));
    }
    extend_contour(&contour, chainer->output, at, start);
    if (contour.count)
        ARRAY_PUSH(chainer->contours, contour);
}

static bool surrounds_point(const Contour *contour, const Segment *segments, Point2 point) {
    bool inside = false;
    for (size_t i = contour->first; i < contour->first + contour->count; i++) {
        Point2 a = segments[i].from, b = segments[i].to;
        if ((a.y > point.y) != (b.y > point.y))
            inside ^= point.x < a.x + (b.x - a.x) * (point.y - a.y) / (b.y - a.y);
    }
    return inside;
}

static bool surrounds_contour(const Contour *outer, const Contour *inner, const Segment *segments) {
    const size_t samples = 4;
    if (!(outer->min.x < inner->min.x && outer->min.y < inner->min.y && outer->max.x > inner->max.x &&
          outer->max.y > inner->max.y))
        return false;
    for (size_t i = 0; i < samples; i++)
        if (!surrounds_point(outer, segments, segments[inner->first + i * inner->count / samples].from))
            return false;
    return true;
}

static bool runs_backwards(const Chainer *chainer, const Contour *contour, bool trust_direction) {
    if (trust_direction || chainer->contours.count > MAX_NESTED_CONTOURS)
        return contour->agreement < 0;
    bool is_hole = false;
    for (size_t i = 0; i < chainer->contours.count; i++)
        is_hole ^= surrounds_contour(&chainer->contours.items[i], contour, chainer->output->items);
    return (contour->area < 0) != is_hole;
}

void contours_close(const SegmentList *segments, bool trust_direction, SegmentList *contours) {
    if (segments->count == 0)
        return;
    Chainer chainer = {.segments = segments->items,
                       .ends = memory_zeroed(2 * segments->count, sizeof(End)),
                       .end_count = 2 * segments->count,
                       .meeting = memory_zeroed(2 * segments->count, sizeof(size_t)),
                       .used = memory_zeroed(segments->count, sizeof(bool)),
                       .output = contours};
    find_meetings(&chainer);
    /* Open chains first, each from one of its ends. */
    for (size_t i = 0; i < chainer.loose_ends.count; i++) {
        size_t end = unused_end_at(&chainer, chainer.loose_ends.items[i]);
        if (end != NO_END)
            follow_contour(&chainer, end);
    }
    for (size_t i = 0; i < segments->count; i++)
        if (!chainer.used[i])
            follow_contour(&chainer, 2 * i);

    for (size_t i = 0; i < chainer.contours.count; i++) {
        const Contour *contour = &chainer.contours.items[i];
        if (!runs_backwards(&chainer, contour, trust_direction))
            continue;
        for (size_t j = contour->first; j < contour->first + contour->count; j++)
            contours->items[j] = (Segment){contours->items[j].to, contours->items[j].from};
    }
    free(chainer.ends);
    free(chainer.meeting);
    free(chainer.used);
    ARRAY_FREE(chainer.loose_ends);
    ARRAY_FREE(chainer.contours);
}
