#include "render/geometry/batch.h"

typedef struct Polygon {
    Vertex corners[2 * (3 + STAGE_MAX_PLANES)];
    size_t count;
} Polygon;

void batch_clear(Batch *batch) {
    batch->triangles.count = batch->rects.count = batch->changes.count = 0;
    batch->dashes.count = batch->dashes.triangles = 0;
    ARRAY_PUSH(batch->changes, (MaterialChange){0});
}

void batch_free(Batch *batch) {
    ARRAY_FREE(batch->triangles);
    ARRAY_FREE(batch->rects);
    ARRAY_FREE(batch->changes);
    ARRAY_FREE(batch->dashes);
}

void batch_set_material(Batch *batch, const Scene *scene, const Material *material) {
    if (batch->changes.items[batch->changes.count - 1].material != material)
        ARRAY_PUSH(batch->changes, (MaterialChange){batch->triangles.count, scene, material});
}

static double mix(double a, double b, double share) {
    return a + (b - a) * share;
}

static uint8_t mix_level(uint8_t a, uint8_t b, double share) {
    return (uint8_t)lround(mix(a, b, share));
}

/* Always worked out from the kept end, so that two triangles with a common edge agree. */
static Vertex crossing(const Vertex *kept, const Vertex *removed, Plane plane) {
    double inside = plane_distance(plane, vertex_position(kept));
    double share = inside / (inside - plane_distance(plane, vertex_position(removed)));
    Vertex vertex = *kept;
    for (int i = 0; i < 3; i++) {
        vertex.position[i] = (float)mix(kept->position[i], removed->position[i], share);
        vertex.normal[i] = (int8_t)lround(mix(kept->normal[i], removed->normal[i], share));
    }
    for (int i = 0; i < 2; i++)
        vertex.uv[i] = (float)mix(kept->uv[i], removed->uv[i], share);
    Color a = kept->color;
    Color b = removed->color;
    vertex.color = (Color){mix_level(a.r, b.r, share), mix_level(a.g, b.g, share), mix_level(a.b, b.b, share),
                           mix_level(a.a, b.a, share)};
    return vertex;
}

static bool is_kept(const Vertex *vertex, Plane plane) {
    return plane_distance(plane, vertex_position(vertex)) <= 0;
}

bool segment_clip(Vertex *a, Vertex *b, Plane plane) {
    bool a_kept = is_kept(a, plane);
    bool b_kept = is_kept(b, plane);
    if (a_kept && !b_kept)
        *b = crossing(a, b, plane);
    if (b_kept && !a_kept)
        *a = crossing(b, a, plane);
    return a_kept || b_kept;
}

static void polygon_clip(Polygon *polygon, Plane plane) {
    Vertex left[COUNT_OF(polygon->corners)];
    size_t count = 0;
    for (size_t i = 0; i < polygon->count && count + 2 <= COUNT_OF(left); i++) {
        const Vertex *from = &polygon->corners[i];
        const Vertex *to = &polygon->corners[(i + 1) % polygon->count];
        bool kept = is_kept(from, plane);
        if (kept)
            left[count++] = *from;
        if (kept != is_kept(to, plane))
            left[count++] = kept ? crossing(from, to, plane) : crossing(to, from, plane);
    }
    memcpy(polygon->corners, left, count * sizeof *left);
    polygon->count = count;
}

void batch_clip_last(Batch *batch, const Sight *sight, uint32_t planes) {
    Rect rect = batch->rects.items[--batch->rects.count];
    Polygon polygon;
    polygon.count = 3;
    memcpy(polygon.corners, &batch->triangles.items[--batch->triangles.count], sizeof(Triangle));
    for (; planes; planes &= planes - 1)
        polygon_clip(&polygon, sight->planes[__builtin_ctz(planes)]);
    for (size_t i = 2; i < polygon.count; i++)
        *batch_extend(batch, rect) =
            (Triangle){{polygon.corners[0], polygon.corners[i - 1], polygon.corners[i]}};
}
