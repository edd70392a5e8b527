#include "tests/import/loading.h"

#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <sys/stat.h>
#include <unistd.h>

#include "scene/base/file.h"

static const Draft *load_desc(const LoadDesc *desc, const ImportLimits *limits, Error *error) {
    static Draft *draft;
    draft_destroy(draft);
    draft = draft_create(limits);
    Error unexpected = {0};
    bool ok = draft_load(desc, draft, error ? error : &unexpected);
    ck_assert_msg(ok || error, "%s", unexpected.detail);
    return ok ? draft : NULL;
}

const Draft *try_upload(Bytes file, const char *name, const ImportLimits *limits, Error *error) {
    uint8_t *exact = memory_copy(file.data, file.size); /* so that ASan sees a read past its end */
    const Draft *draft = load_desc(&(LoadDesc){.bytes = {exact, file.size}, .name = name}, limits, error);
    free(exact);
    return draft;
}

const Draft *try_path(const char *path, Error *error) {
    struct stat status;
    char folder[PATH_MAX];
    ck_assert(stat(path, &status) == 0 &&
              realpath(S_ISDIR(status.st_mode) ? path : dirname(strdupa(path)), folder));
    LoadDesc desc = {.descriptor = open(path, O_RDONLY), .name = strrchr(path, '/') + 1, .folder = folder};
    const Draft *draft = load_desc(&desc, NULL, error);
    close(desc.descriptor);
    return draft;
}

const char *save_files(const NamedFile *files) {
    Error error;
    for (const NamedFile *file = files; file->path; file++) {
        const char *path = scratch_path(file->path);
        ASSERT_OK(folder_create(dirname((char *)text_of("%s", path)), &error), error);
        ASSERT_OK(file_write(path, file->bytes.data, file->bytes.size, &error), error);
    }
    return scratch_path(files->path);
}

void assert_error(const Error *error, ErrorCode code, const char *words) {
    ck_assert_msg(error->code == code && strstr(error->detail, words), "expected %d with \"%s\", got %d: %s",
                  code, words, error->code, error->detail);
}

void assert_refused(Bytes file, ErrorCode code, const char *words) {
    Error error = {0};
    try_upload(file, "the upload", NULL, &error);
    assert_error(&error, code, words);
}

void assert_warned(const Draft *draft, const char *words) {
    for (size_t i = 0; i < draft->warnings.count; i++)
        if (strstr(draft->warnings.items[i], words))
            return;
    ck_abort_msg("no warning of %zu says \"%s\"", draft->warnings.count, words);
}

const char *outline_of(const Draft *draft) {
    Buffer text = {0};
    for (size_t i = 1; i < draft->nodes.count; i++) {
        const DraftNodeDesc *node = &draft->nodes.items[i];
        buffer_printf(&text, "%s%s(%u)", i > 1 ? " " : "", node->name ? node->name : "", node->parent);
    }
    return (const char *)keep_buffer(&text).data;
}

static Vec3 corner_of(const Draft *draft, const DraftPlacement *placement, size_t corner) {
    const DraftMesh *mesh = &draft->meshes.items[placement->mesh];
    Vec3 point = vec3_from_floats(mesh->positions + 3 * (mesh->indices ? mesh->indices[corner] : corner));
    point = placement->transform ? affine_point(placement->transform, point) : point;
    for (uint32_t node = placement->node; node != NO_INDEX; node = draft->nodes.items[node].parent)
        if (draft->nodes.items[node].transform)
            point = affine_point(draft->nodes.items[node].transform, point);
    return point;
}

Measure measure(const Draft *draft, uint32_t node) {
    Measure result = {.bounds = box_empty()};
    for (size_t i = 0; i < draft->placements.count; i++) {
        const DraftPlacement *placement = &draft->placements.items[i];
        if (node != NO_INDEX && placement->node != node)
            continue;
        const DraftMesh *mesh = &draft->meshes.items[placement->mesh];
        size_t corners = topology_corners(mesh->topology);
        result.primitives += draft_mesh_primitives(mesh);
        result.material =
            placement->material == NO_INDEX ? NULL : &draft->materials.items[placement->material];
        for (size_t primitive = 0; primitive < draft_mesh_primitives(mesh); primitive++) {
            Vec3 points[3];
            for (size_t corner = 0; corner < 3; corner++) {
                points[corner] = corner_of(draft, placement, primitive * corners + corner % corners);
                result.bounds = box_add_point(result.bounds, points[corner]);
            }
            result.area +=
                vec3_length(vec3_cross(vec3_sub(points[1], points[0]), vec3_sub(points[2], points[0]))) / 2;
        }
    }
    return result;
}

uint64_t digest_of(const Draft *draft) {
    Measure all = measure(draft, NO_INDEX);
    const char *outline = outline_of(draft);
    Hash hash = {draft->warnings.count, draft->up};
    hash_add(&hash, outline, strlen(outline));
    HASH_ADD(&hash, all.bounds);
    HASH_ADD(&hash, all.area);
    for (size_t i = 0; i < draft->materials.count; i++)
        HASH_ADD(&hash, draft->materials.items[i]);
    return hash.low;
}

void assert_box(Box box, Vec3 min, Vec3 max, double tolerance) {
    for (int i = 0; i < 3; i++)
        ck_assert_msg(fabs(box.min.at[i] - min.at[i]) <= tolerance &&
                          fabs(box.max.at[i] - max.at[i]) <= tolerance,
                      "along axis %d: %.9g to %.9g, not %.9g to %.9g", i, box.min.at[i], box.max.at[i],
                      min.at[i], max.at[i]);
}

void assert_color(const Material *material, Color color) {
    Color found = {color_from_linear(material->color[0]), color_from_linear(material->color[1]),
                   color_from_linear(material->color[2]), color_level(material->color[3])};
    ck_assert_msg(memcmp(&found, &color, sizeof color) == 0, "the colour is %d %d %d %d, not %d %d %d %d",
                  found.r, found.g, found.b, found.a, color.r, color.g, color.b, color.a);
}
