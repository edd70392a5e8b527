#include "scene/import/assimp/polygon.h"

#include <string.h>

#include "scene/base/geometry.h"
#include "scene/base/memory.h"

/* What is left of a polygon as its ears are clipped. */
typedef struct Outline {
    const float *positions;
    uint32_t *corners;
    size_t count;
    Vec3 normal;
} Outline;

static Vec3 point_at(const Outline *outline, size_t corner) {
    return vec3_from_floats(outline->positions + 3 * (size_t)outline->corners[corner % outline->count]);
}

/* Positive when c lies to the left of the way from a to b. */
static double turn(const Outline *outline, Vec3 a, Vec3 b, Vec3 c) {
    return vec3_dot(vec3_cross(vec3_sub(b, a), vec3_sub(c, a)), outline->normal);
}

static bool coincide(Vec3 a, Vec3 b) {
    return a.x == b.x && a.y == b.y && a.z == b.z;
}

/* Whether the three corners from `first` on make a triangle that lies within the outline. Corners may repeat,
 * where a hole is joined to the rim. */
static bool is_ear(const Outline *outline, size_t first) {
    Vec3 a = point_at(outline, first);
    Vec3 b = point_at(outline, first + 1);
    Vec3 c = point_at(outline, first + 2);
    if (!(turn(outline, a, b, c) > 0))
        return false;
    for (size_t i = 3; i < outline->count; i++) {
        Vec3 p = point_at(outline, first + i);
        if (turn(outline, c, a, p) >= 0 && turn(outline, a, b, p) >= 0 && turn(outline, b, c, p) >= 0 &&
            !coincide(p, a) && !coincide(p, b) && !coincide(p, c))
            return false;
    }
    return true;
}

void polygon_triangulate(const float *positions, const uint32_t *corners, size_t count, uint32_t *triangles) {
    Outline outline = {
        .positions = positions, .corners = memory_copy(corners, count * sizeof *corners), .count = count};
    Vec3 start = point_at(&outline, 0);
    for (size_t i = 2; i < count; i++)
        outline.normal = vec3_add(outline.normal, vec3_cross(vec3_sub(point_at(&outline, i - 1), start),
                                                             vec3_sub(point_at(&outline, i), start)));
    /* An outline that crosses itself may have no ear. From then on, any corner is taken. */
    for (size_t first = 0, misses = 0; outline.count > 2; first++) {
        if (misses < count && !is_ear(&outline, first)) {
            misses++;
            continue;
        }
        for (size_t i = 0; i < 3; i++)
            *triangles++ = outline.corners[(first + i) % outline.count];
        size_t tip = (first + 1) % outline.count--;
        memmove(outline.corners + tip, outline.corners + tip + 1, (outline.count - tip) * sizeof *corners);
        first = tip + outline.count - 1;
        misses = misses < count ? 0 : misses;
    }
    free(outline.corners);
}
