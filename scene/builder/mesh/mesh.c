#include "scene/builder/mesh/mesh.h"

#include <meshoptimizer.h>

#include "scene/builder/mesh/closure.h"
#include "scene/builder/mesh/normals.h"

/* Coordinates this much smaller than the largest are zero: the sine of a full turn must not open a seam. */
static const double NEGLIGIBLE = 1e-14;

uint32_t mesh_source_vertex(const Mesh *mesh, size_t corner) {
    const DraftMesh *source = mesh->desc.source;
    size_t stride = topology_corners(source->topology);
    size_t within = mesh->flipped ? (3 - corner % 3) % 3 : corner % 3;
    size_t at = corner / 3 * stride + MIN(within, stride - 1);
    return source->indices ? source->indices[at] : (uint32_t)at;
}

/* Lists the source's vertex for each corner, and returns the box round them. */
static Box gather_corners(Mesh *mesh) {
    const DraftMesh *source = mesh->desc.source;
    Box box = box_empty();
    for (size_t i = 0; i < 3 * (size_t)mesh->primitive_count; i++) {
        size_t vertex = mesh->corners[i] = mesh_source_vertex(mesh, i);
        box = box_add_point(box, vec3_from_floats(source->positions + 3 * vertex));
        if (!source->colors)
            continue;
        Color color = source->colors[vertex];
        mesh->translucent |= color.a < 255;
        if ((color.r & color.g & color.b & color.a) < 255)
            mesh->flags |= PIECE_HAS_COLORS;
    }
    return box;
}

/* The middle, if taking it from any float in the range is exact, as it is for those within a factor of two of
 * it. Any other range is no further from zero than it is long. */
static double exact_middle(double low, double high) {
    double middle = (float)((low + high) / 2);
    bool exact = low * high > 0 && 2 * fmin(fabs(low), fabs(high)) >= fabs(middle) &&
                 fmax(fabs(low), fabs(high)) <= 2 * fabs(middle);
    return exact ? middle : 0;
}

static void weld_points(Mesh *mesh, Box source_box) {
    const DraftMesh *source = mesh->desc.source;
    size_t corner_count = 3 * (size_t)mesh->primitive_count;
    double tiny = NEGLIGIBLE * vec3_length(box_size(source_box));
    Point *moved = memory_resize(NULL, source->vertex_count, sizeof *moved);
    for (size_t i = 0; i < source->vertex_count; i++)
        for (size_t axis = 0; axis < 3; axis++) {
            double value = source->positions[3 * i + axis] - mesh->origin.at[axis];
            moved[i].at[axis] = fabs(value) <= tiny ? 0 : (float)(value * mesh->desc.stretch.at[axis]);
        }
    uint32_t *remap = memory_resize(NULL, source->vertex_count, sizeof *remap);
    mesh->point_count = (uint32_t)meshopt_generateVertexRemap(remap, mesh->corners, corner_count, moved,
                                                              source->vertex_count, sizeof *moved);
    mesh->points = memory_resize(NULL, mesh->point_count, sizeof *mesh->points);
    meshopt_remapVertexBuffer(mesh->points, moved, source->vertex_count, sizeof *moved, remap);
    meshopt_remapIndexBuffer(mesh->corners, mesh->corners, corner_count, remap);
    free(remap);
    free(moved);
    for (uint32_t i = 0; i < mesh->point_count; i++)
        mesh->bounds = box_add_point(mesh->bounds, point_vector(mesh->points[i]));
}

static void flip(Mesh *mesh) {
    mesh->flipped = true;
    for (size_t i = 0; i < mesh->primitive_count; i++) {
        uint32_t second = mesh->corners[3 * i + 1];
        mesh->corners[3 * i + 1] = mesh->corners[3 * i + 2];
        mesh->corners[3 * i + 2] = second;
    }
}

static void study_surface(Mesh *mesh) {
    Edges edges = edges_find(mesh->corners, mesh->primitive_count, mesh->point_count);
    Winding winding = closure_study(mesh, &edges, &mesh->closure);
    if (winding != WINDING_UNRELIABLE)
        mesh->flags |= PIECE_CLOSED;
    if (winding == WINDING_INWARD) {
        flip(mesh);
        edges_free(&edges);
        edges = edges_find(mesh->corners, mesh->primitive_count, mesh->point_count);
    }
    if (!normals_copy(mesh))
        normals_generate(mesh, &edges);
    edges_free(&edges);
}

Mesh mesh_prepare(const MeshDesc *desc) {
    size_t count = draft_mesh_primitives(desc->source);
    Mesh mesh = {.desc = *desc,
                 .bounds = box_empty(),
                 .flags = desc->keep_uvs && desc->source->uvs ? PIECE_HAS_UVS : 0,
                 .primitive_count = (uint32_t)count,
                 .corners = memory_resize(NULL, 3 * count, sizeof(uint32_t)),
                 .normals = memory_zeroed(3 * count, sizeof(Normal))};
    Box box = gather_corners(&mesh);
    for (int i = 0; i < 3; i++)
        mesh.origin.at[i] = exact_middle(box.min.at[i], box.max.at[i]);
    weld_points(&mesh, box);
    if (desc->source->topology == TOPOLOGY_TRIANGLES)
        study_surface(&mesh);
    return mesh;
}

void mesh_free(Mesh *mesh) {
    free(mesh->points);
    free(mesh->corners);
    free(mesh->normals);
}

uint32_t *components_label(const uint32_t *corners, size_t primitives, uint32_t points, uint32_t *count) {
    uint32_t *forest = forest_create(points);
    for (size_t i = 0; i < primitives; i++) {
        forest_join(forest, corners[3 * i], corners[3 * i + 1]);
        forest_join(forest, corners[3 * i], corners[3 * i + 2]);
    }
    *count = forest_label(forest, points);
    uint32_t *labels = memory_resize(NULL, primitives, sizeof *labels);
    for (size_t i = 0; i < primitives; i++)
        labels[i] = forest[corners[3 * i]];
    free(forest);
    return labels;
}
