#include "render/stage/section/fill.h"
#include "scene/base/random.h"
#include "tests/support/suite.h"

static double side_of(Point2 a, Point2 b, Point2 point) {
    return (b.x - a.x) * (point.y - a.y) - (b.y - a.y) * (point.x - a.x);
}

static void add_polygon(SegmentList *segments, const Point2 *points, size_t count) {
    for (size_t i = 0; i < count; i++)
        ARRAY_PUSH(*segments, (Segment){points[i], points[(i + 1) % count]});
}

/* A negative radius turns it round. */
static void add_circle(SegmentList *segments, Point2 center, double radius) {
    Point2 points[12];
    for (size_t i = 0; i < COUNT_OF(points); i++)
        points[i] =
            (Point2){center.x + fabs(radius) * cos(i * M_PI / 6), center.y + radius * sin(i * M_PI / 6)};
    add_polygon(segments, points, COUNT_OF(points));
}

static int winding_at(const SegmentList *segments, Point2 point) {
    int winding = 0;
    for (const Segment *at = segments->items; at < segments->items + segments->count; at++) {
        double side = side_of(at->from, at->to, point);
        winding += at->from.y <= point.y && at->to.y > point.y && side > 0;
        winding -= at->from.y > point.y && at->to.y <= point.y && side < 0;
    }
    return winding;
}

static int triangles_at(const PointList *corners, Point2 point) {
    int count = 0;
    for (const Point2 *at = corners->items; at < corners->items + corners->count; at += 3)
        count += side_of(at[0], at[1], point) > 0 && side_of(at[1], at[2], point) > 0 &&
                 side_of(at[2], at[0], point) > 0;
    return count;
}

static double area_of(const PointList *corners) {
    double area = 0;
    for (size_t i = 0; i < corners->count; i += 3)
        area += side_of(corners->items[i], corners->items[i + 1], corners->items[i + 2]) / 2;
    return area;
}

static bool points_equal(Point2 a, Point2 b) {
    return a.x == b.x && a.y == b.y;
}

/* Edges that have triangles on both sides, but that no other triangle shares corner for corner. */
static size_t count_t_junctions(const PointList *corners) {
    size_t count = 0;
    for (size_t i = 0; i < corners->count; i++) {
        Point2 a = corners->items[i], b = corners->items[i - i % 3 + (i + 1) % 3];
        bool shared = hypot(b.x - a.x, b.y - a.y) < 1e-3;
        for (size_t j = 0; j < corners->count && !shared; j++)
            shared = points_equal(corners->items[j], b) &&
                     points_equal(corners->items[j - j % 3 + (j + 1) % 3], a);
        Point2 beyond = {a.x + (b.x - a.x) * 0.47 + (b.y - a.y) * 1e-7,
                         a.y + (b.y - a.y) * 0.47 - (b.x - a.x) * 1e-7};
        count += !shared && triangles_at(corners, beyond) > 0;
    }
    return count;
}

/* On a coarse grid, corners, edges and crossings coincide all the time. */
START_TEST(tangled_polygons_are_covered_once_without_t_junctions) {
    Random random = {11};
    for (int round = 0; round < 300; round++) {
        SegmentList segments = {0};
        for (int polygon = 0; polygon < 3; polygon++) {
            Point2 points[5];
            for (size_t i = 0; i < COUNT_OF(points); i++) {
                Point2 at = {random_between(&random, 0, 6), random_between(&random, 0, 6)};
                at = round % 3 ? (Point2){floor(at.x), floor(at.y)} : at;
                points[i] = round % 3 == 2 ? (Point2){0.8 * at.x + 0.1 * at.y, 0.1 * at.x + 0.9 * at.y} : at;
            }
            add_polygon(&segments, points, COUNT_OF(points));
        }
        PointList corners = {0};
        fill_contours(&segments, 1e-9, &corners);
        int wrong = 0;
        for (int sample = 0; sample < 200; sample++) {
            Point2 point = {random_between(&random, 0, 6), random_between(&random, 0, 6)};
            wrong += triangles_at(&corners, point) != (winding_at(&segments, point) != 0);
        }
        ck_assert_msg(wrong == 0, "round %d", round);
        ck_assert_msg(count_t_junctions(&corners) == 0, "round %d", round);
        ARRAY_FREE(segments);
        ARRAY_FREE(corners);
    }
}

START_TEST(a_plate_full_of_holes_takes_few_triangles) {
    SegmentList segments = {0};
    add_circle(&segments, (Point2){15, 15}, 40);
    for (int i = 0; i < 900; i++)
        add_circle(&segments, (Point2){i % 30 + i * 1e-4, i / 30.0}, -0.25);
    PointList corners = {0};
    fill_contours(&segments, 1e-9, &corners);
    ck_assert_double_eq_tol(area_of(&corners), 3 * (40 * 40 - 900 * 0.25 * 0.25), 1e-6);
    ck_assert_uint_lt(corners.count / 3, 3 * segments.count);
    ARRAY_FREE(segments);
    ARRAY_FREE(corners);
}

START_TEST(shuffled_reversed_and_gapped_segments_close_into_a_ring_with_an_island) {
    Random random = {5};
    for (int round = 0; round < 50; round++) {
        SegmentList segments = {0}, contours = {0};
        for (int radius = 1; radius <= 3; radius++)
            add_circle(&segments, (Point2){0, 0}, radius);
        for (uint32_t i = 0; i < segments.count; i++) {
            Segment segment = segments.items[i];
            segment.to.x += random_below(&random, 4) ? 0 : 1e-7;
            uint32_t other = random_below(&random, i + 1);
            segments.items[i] = segments.items[other];
            segments.items[other] = random_below(&random, 2) ? segment : (Segment){segment.to, segment.from};
        }
        contours_close(&segments, false, &contours);
        PointList corners = {0};
        fill_contours(&contours, 1e-6, &corners);
        ck_assert_double_eq_tol(area_of(&corners), 3 * (9 - 4 + 1), 1e-4);
        ARRAY_FREE(segments);
        ARRAY_FREE(contours);
        ARRAY_FREE(corners);
    }
}

Suite *test_suite(void) {
    return SUITE_OF("fill", tangled_polygons_are_covered_once_without_t_junctions,
                    a_plate_full_of_holes_takes_few_triangles,
                    shuffled_reversed_and_gapped_segments_close_into_a_ring_with_an_island);
}
