/* The models in $PARTSHOT_MODELS, against their manifest and against Reveal's own screenshots. */
#include <stdio.h>

#include "render/image/reader.h"
#include "scene/base/file.h"
#include "scene/import/format.h"
#include "tests/import/loading.h"
#include "tests/support/process.h"

enum {
    COLUMN_PATH = 0,
    COLUMN_NODES = 7,
    COLUMN_TRIANGLES = 11,
    COLUMN_NOTES,
    COLUMN_COUNT
};

static void check_manifest_row(char *const columns[COLUMN_COUNT]) {
    const char *name = columns[COLUMN_PATH];
    Error error = {0};
    const Draft *draft = try_path(model_path(name), &error);
    if (format_of_name(name) == FORMAT_FOREIGN) {
        assert_error(&error, ERROR_UNSUPPORTED_FORMAT, "convert it to glTF");
        return;
    }
    ASSERT_OK(draft, error);
    uint64_t triangles = strtoull(columns[COLUMN_TRIANGLES], NULL, 10);
    size_t nodes = strtoul(columns[COLUMN_NODES], NULL, 10);
    if (strstr(columns[COLUMN_NOTES], "EXT_mesh_gpu_instancing"))
        nodes += draft->placements.count;
    ck_assert_msg(triangles ? draft->triangles == triangles : draft->triangles > 0, "%s has %lu triangles",
                  name, draft->triangles);
    ck_assert_msg(nodes == 0 || draft->nodes.count == nodes + 1, "%s has %zu nodes", name,
                  draft->nodes.count);
    for (size_t i = 0; i < draft->warnings.count; i++)
        ck_assert_msg(strstr(draft->warnings.items[i], "optional extension"), "%s: %s", name,
                      draft->warnings.items[i]);
}

START_TEST(every_model_has_the_counts_of_the_manifest) {
    const char *manifest = model_path("MANIFEST.tsv");
    if (!manifest)
        return;
    char *rest = (char *)text_of("%s", text_of_file(manifest));
    int checked = 0;
    for (char *row = NULL; (row = strsep(&rest, "\n"));) {
        char *columns[COLUMN_COUNT];
        for (int i = 0; i < COLUMN_COUNT; i++)
            columns[i] = strsep(&row, "\t");
        if (columns[COLUMN_NOTES] && format_of_name(columns[COLUMN_PATH]) != FORMAT_UNKNOWN) {
            check_manifest_row(columns);
            checked++;
        }
    }
    ck_assert_int_gt(checked, 0);
}

START_TEST(reveal_models_keep_their_tree_indices) {
    static const struct {
        const char *name;
        size_t indices, textures;
    } models[] = {{"reveal/primitives", 76, 0},
                  {"reveal/primitives-early-v9", 76, 0},
                  {"reveal/anders-test", 43, 0},
                  {"reveal/anders-test-draco", 43, 0},
                  {"reveal/textured", 4, 0},
                  {"reveal/combined-texture", 2, 1},
                  {"reveal/loose-glb/test-all-primitives.glb", 76, 0}};
    for (size_t i = 0; i < COUNT_OF(models); i++) {
        const char *path = model_path(models[i].name);
        if (!path)
            return;
        const Draft *draft = try_path(path, NULL);
        ck_assert_uint_eq(draft->nodes.count, models[i].indices + 1);
        ck_assert(draft->textures.count == models[i].textures && draft->warnings.count == 0);
    }
}

/* Intersection over union of what is not black, away from the viewer's overlays at the sides. */
static double overlap_of(const char *ids_path, const char *screenshot_path) {
    Error error = {0};
    Image ids;
    Image screenshot;
    ASSERT_OK(image_read_png(ids_path, &ids, &error) && image_read_png(screenshot_path, &screenshot, &error),
              error);
    ck_assert(ids.width == screenshot.width && ids.height == screenshot.height);
    double both = 0;
    double either = 0;
    for (size_t i = 0; i < (size_t)ids.width * ids.height; i++) {
        if (i % ids.width < 120 || i % ids.width >= ids.width - 120U)
            continue;
        Color theirs = screenshot.pixels[i];
        bool in_ours = ids.pixels[i].b != 0;
        bool in_theirs = MAX(theirs.r, MAX(theirs.g, theirs.b)) > 24;
        both += in_ours && in_theirs;
        either += in_ours || in_theirs;
    }
    image_free(&ids);
    image_free(&screenshot);
    return both / either;
}

START_TEST(reveal_silhouettes_match_its_screenshots) {
    static const struct {
        const char *name;
        double y, z, fov;
    } views[] = {{"from-above", -25.862, 12.229, 70}, {"front", -27.683, -0.082, 60}};
    for (size_t i = 0; i < COUNT_OF(views); i++) {
        const char *screenshot = model_path(text_of("reveal/reference/primitives-%s.png", views[i].name));
        if (!screenshot)
            return;
        Bytes request =
            quoted(text_of("{'output':'ids','width':1280,'height':720,'camera':{'position':[13.45,%g,%g],"
                           "'target':[13.45,0,%g],'up':[0,0,1],'fov':%g}}",
                           views[i].y, views[i].z, views[i].z, views[i].fov));
        Outcome outcome =
            PROGRAM_RUN("render", model_path("reveal/primitives"), "--request",
                        save_files(FILES({"view.json", request})), "-o", scratch_path("ids.png"));
        ck_assert_msg(outcome.status == 0, "%s", outcome.errors);
        double overlap = overlap_of(scratch_path("ids.png"), screenshot);
        printf("silhouette overlap %s: %.1f%%\n", views[i].name, 100 * overlap);
        fflush(stdout);
        ck_assert_double_ge(overlap, 0.97);
    }
}

Suite *test_suite(void) {
    return SUITE_OF("real models", every_model_has_the_counts_of_the_manifest,
                    reveal_models_keep_their_tree_indices, reveal_silhouettes_match_its_screenshots);
}
