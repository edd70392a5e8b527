/* Containers, sidecars, and what a model may not reach. */
#include <sys/stat.h>
#include <unistd.h>

#include "scene/import/import.h"
#include "tests/import/loading.h"

static const Bytes junk = {(const uint8_t *)"\0\5\x16\7 Mac OS X", 13};

START_TEST(every_container_gives_the_same_model) {
    Bytes glb = sample_triangle_glb();
    Bytes binary;
    Bytes gltf = sample_triangle_gltf("data/a.bin", &binary);
    Bytes zip = write_zip(FILES({"x/y/m.gltf", gltf}, {"x/y/data/a.bin", binary}), true);
    const Bytes uploads[] = {
        zip,
        write_gzip(glb),
        write_gzip(zip),
        write_zip(
            FILES({"__MACOSX/m/._M.GLB", junk}, {"m/.DS_Store", junk}, {"m/._M.GLB", junk}, {"m/M.GLB", glb}),
            true),
        write_zip(FILES({"m\\m.gltf", gltf}, {"m\\Data\\A.BIN", binary}, {"m\\Thumbs.db", junk}), false),
        write_zip(FILES({"readme.txt", BYTES("hello")}, {"model", glb}), true),
        write_zip(FILES({"source/inner.zip", zip}, {"scene.json", BYTES("{}")}), false),
        write_zip(FILES({"m.glb", glb}, {"m.ifc", BYTES("ISO-10303-21;")}), false),
        write_form(FILES({"m.glb", glb})),
        write_form(FILES({"a.bin", binary}, {"m.gltf", gltf})),
        write_form(FILES({"a.bin", binary}, {"m.gltf.gz", write_gzip(gltf)})),
        write_form(FILES({"blob", zip}))};
    uint64_t plain = digest_of(load(glb));
    for (size_t i = 0; i < COUNT_OF(uploads); i++)
        ck_assert_msg(digest_of(load(uploads[i])) == plain, "upload %zu differs", i);
}

START_TEST(several_models_need_a_choice) {
    Bytes glb = sample_triangle_glb();
    Bytes stl = quoted(sample_stl);
    Bytes two = write_zip(FILES({"a.glb", glb}, {"b.stl", stl}), true);
    assert_refused(two, ERROR_UNSUPPORTED_FORMAT, "2 models (a.glb, b.stl)");
    ck_assert(try_upload(two, "b.stl", NULL, NULL)->up == UP_Z);
    assert_warned(load(write_zip(FILES({"a.stl", stl}, {"a.glb", glb}), true)),
                  "a.glb was loaded, and not a.stl");
    assert_warned(load(write_zip(FILES({"b.stl", stl}, {"old/a.glb", glb}), true)), "b.stl was loaded");
    assert_refused(write_zip(FILES({"a.txt", junk}, {"b.png", junk}), true), ERROR_UNSUPPORTED_FORMAT,
                   "no model (a.txt, b.png)");
}

START_TEST(a_damaged_container_is_refused) {
    Bytes glb = sample_triangle_glb();
    const Bytes containers[] = {write_zip(FILES({"a.glb", glb}), true), write_gzip(glb),
                                write_form(FILES({"a.glb", glb}))};
    for (size_t i = 0; i < COUNT_OF(containers); i++)
        assert_refused(bytes_slice(containers[i], 0, containers[i].size * 2 / 3), ERROR_MALFORMED_MODEL,
                       "truncated");
    Bytes zip = write_zip(FILES({"a.glb", glb}), false);
    ((uint8_t *)zip.data)[bytes_find(zip, BYTES("BIN")) + 8] ^= 1;
    assert_refused(zip, ERROR_MALFORMED_MODEL, "CRC");
    for (int i = 0; i < 6; i++)
        glb = write_gzip(glb);
    assert_refused(glb, ERROR_UNSUPPORTED_FORMAT, "one inside the other");
}

START_TEST(bombs_stop_at_the_limit) {
    Bytes padded = quoted(text_of("%s%*s", sample_triangle_gltf(NULL, NULL).data, 1 << 20, ""));
    const Bytes bombs[] = {write_zip(FILES({"a.gltf", padded}), true), write_gzip(padded)};
    Error error = {0};
    for (size_t i = 0; i < COUNT_OF(bombs); i++) {
        ck_assert_ptr_null(try_upload(bombs[i], "a", &(ImportLimits){.unpacked_bytes = 1 << 19}, &error));
        assert_error(&error, ERROR_LIMIT_EXCEEDED, "--max-unpacked");
        ck_assert_uint_eq(load(bombs[i])->triangles, 1);
    }
    /* One that understates its size, in both of its headers. */
    uint8_t *zip = (uint8_t *)bombs[0].data;
    zip[24] = zip[bytes_find(bombs[0], BYTES("PK\1\2")) + 26] = 0;
    assert_refused(bombs[0], ERROR_MALFORMED_MODEL, "size that the zip states");
}

START_TEST(sidecars_are_found_however_they_are_spelled) {
    static const char *const spellings[][2] = {{"my%20data.bin", "my data.bin"},
                                               {"100%25.bin", "100%25.bin"},
                                               {"./sub/../%E2%9D%A4.bin", "❤.bin"},
                                               {"Parts\\\\Data.BIN", "parts/data.bin"},
                                               {"ÄRM.bin", "a\xcc\x88rm.bin"},
                                               {"größe.bin", "gr\xf6\xdf"
                                                             "e.bin"},
                                               {"C:\\\\Users\\\\x\\\\work.bin", "work.bin"}};
    for (size_t i = 0; i < COUNT_OF(spellings); i++) {
        Bytes binary;
        Bytes gltf = sample_triangle_gltf(spellings[i][0], &binary);
        const NamedFile *files = FILES({"m.gltf", gltf}, {spellings[i][1], binary});
        ck_assert_uint_eq(try_path(save_files(files), NULL)->triangles, 1);
        ck_assert_uint_eq(load(write_form(files))->triangles, 1);
    }
}

START_TEST(the_exact_spelling_wins) {
    Bytes binary;
    Bytes gltf = sample_triangle_gltf("a.bin", &binary);
    ck_assert_uint_eq(
        load(write_zip(FILES({"A.BIN", junk}, {"a.bin", binary}, {"m.gltf", gltf}), true))->triangles, 1);
}

START_TEST(a_missing_or_short_buffer_is_named) {
    Bytes binary;
    Bytes gltf = sample_triangle_gltf("lost.bin", &binary);
    assert_refused(gltf, ERROR_MISSING_FILE, "lost.bin");
    assert_refused(write_form(FILES({"m.gltf", gltf}, {"lost.bin", junk})), ERROR_MALFORMED_MODEL,
                   "lost.bin is truncated");
}

START_TEST(nothing_outside_the_folder_is_read) {
    Bytes binary;
    sample_triangle_gltf("", &binary);
    const char *secret = save_files(
        FILES({"secret.bin", binary}, {"model/sub/own.bin", binary}, {"model-2/secret.bin", binary}));
    ck_assert(symlink(secret, scratch_path("model/link.bin")) == 0 &&
              symlink("..", scratch_path("model/up")) == 0);
    ck_assert(symlink("../model-2/secret.bin", scratch_path("model/near.bin")) == 0);
    ck_assert(symlink("sub/own.bin", scratch_path("model/inner.bin")) == 0 &&
              mkfifo(scratch_path("model/pipe.bin"), 0600) == 0);
    const char *const uris[] = {"../secret.bin",
                                "%2e%2e%2fsecret.bin",
                                "sub/../../secret.bin",
                                "..\\\\secret.bin",
                                secret,
                                text_of("file://%s", secret),
                                "link.bin",
                                "near.bin",
                                "up/secret.bin",
                                "pipe.bin"};
    for (size_t i = 0; i < COUNT_OF(uris); i++) {
        Error error = {0};
        try_path(save_files(FILES({"model/m.gltf", sample_triangle_gltf(uris[i], &binary)})), &error);
        assert_error(&error, ERROR_MISSING_FILE, "buffer 0");
    }
    ck_assert_uint_eq(
        try_path(save_files(FILES({"model/m.gltf", sample_triangle_gltf("inner.bin", &binary)})), NULL)
            ->triangles,
        1);
    Bytes gltf = sample_triangle_gltf("../secret.bin", &binary);
    assert_refused(write_zip(FILES({"m.gltf", gltf}, {"../secret.bin", binary}), true), ERROR_MISSING_FILE,
                   "outside");
    const char *obj = save_files(FILES({"model/m.obj", quoted("mtllib ../paint.mtl\nv 0 0 0\np 1\n")},
                                       {"paint.mtl", quoted(sample_mtl)}));
    assert_warned(try_path(obj, NULL), "outside");
}

START_TEST(a_folder_scan_knows_models_by_name) {
    save_files(FILES({"A.GLB", junk}, {"._A.GLB", junk}, {"a.bin", junk}, {"site/scene.json", junk},
                     {"maps/a.png", junk}));
    ck_assert(import_looks_like_model(scratch_path("A.GLB")) &&
              import_looks_like_model(scratch_path("site")));
    ck_assert(!import_looks_like_model(scratch_path("._A.GLB")) &&
              !import_looks_like_model(scratch_path("a.bin")));
    ck_assert(!import_looks_like_model(scratch_path("maps")));
}

Suite *test_suite(void) {
    return SUITE_OF("sources", every_container_gives_the_same_model, several_models_need_a_choice,
                    a_damaged_container_is_refused, bombs_stop_at_the_limit,
                    sidecars_are_found_however_they_are_spelled, the_exact_spelling_wins,
                    a_missing_or_short_buffer_is_named, nothing_outside_the_folder_is_read,
                    a_folder_scan_knows_models_by_name);
}
