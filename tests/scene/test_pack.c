#include <signal.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "scene/base/file.h"
#include "scene/base/hash_table.h"
#include "scene/base/random.h"
#include "scene/builder/builder.h"
#include "scene/pack.h"
#include "tests/scene/unpack.h"
#include "tests/support/shapes.h"
#include "tests/support/suite.h"

static Buffer pack_random_scene(uint64_t seed, uint32_t nodes) {
    Draft *draft = shapes_random_draft(seed, nodes);
    const char *path = scratch_path("whole.pack");
    Error error = {0};
    Buffer file = {0};
    ASSERT_OK(scene_build(&(BuildDesc){.draft = draft, .path = path}, &error), error);
    ASSERT_OK(file_read(path, &file, &error), error);
    draft_destroy(draft);
    return file;
}

/* NULL only for a stale pack. */
static const Scene *open_bytes(const void *bytes, size_t size) {
    const char *path = scratch_path("changed.pack");
    Error error = {0};
    ASSERT_OK(file_write(path, bytes, size, &error), error);
    const Scene *scene = scene_open(path, &error);
    unlink(path);
    ck_assert(scene || error.code == ERROR_STALE_PACK);
    return scene;
}

START_TEST(the_same_draft_gives_the_same_bytes_and_revision) {
    Buffer files[] = {pack_random_scene(1, 300), pack_random_scene(1, 300), pack_random_scene(2, 300)};
    ck_assert(files[0].size == files[1].size && memcmp(files[0].bytes, files[1].bytes, files[0].size) == 0);
    ck_assert(
        !hash_equal(((PackHeader *)files[0].bytes)->revision, ((PackHeader *)files[2].bytes)->revision));
    for (size_t i = 0; i < COUNT_OF(files); i++)
        buffer_free(&files[i]);
}

START_TEST(any_cut_or_flipped_bit_is_noticed) {
    Buffer file = pack_random_scene(3, 6000);
    ck_assert_uint_gt(file.size, PACK_HEADER_SIZE + PACK_BLOCK_SIZE);
    Random random = {1};
    for (uint32_t round = 0; round < 40; round++) {
        size_t at =
            round < 4 ? file.size - 1 - round : random_below(&random, round < 20 ? 600 : (uint32_t)file.size);
        file.bytes[at] ^= 4;
        ck_assert_ptr_null(open_bytes(file.bytes, file.size));
        file.bytes[at] ^= 4;
        ck_assert_ptr_null(open_bytes(file.bytes, at));
    }
    ck_assert_ptr_null(open_bytes(file.bytes, file.size + 1));
    buffer_free(&file);
}

/* Gives a file of one block the checksum that its contents call for. */
static void seal(Buffer *file) {
    PackHeaderPage *page = (PackHeaderPage *)file->bytes;
    Hash block = hash_of(page + 1, file->size - sizeof *page);
    Hash body = {0};
    HASH_ADD(&body, block);
    page->header.checksum = pack_checksum(page, body);
}

/* Follows every index, and returns whether all led to something finite. */
static bool walk(const Scene *scene) {
    double sum = 0;
    for (uint32_t node = 0; node < scene->node_count; node++) {
        Triangles triangles = unpack_node(scene, node);
        sum += (double)strlen(scene_node_name(scene, node)) + (double)triangles.count;
        free(triangles.items);
    }
    for (uint32_t i = 0; i < scene->item_count; i++)
        sum += scene->materials[scene->items[i].material].alpha_mode + scene->item_extents[i].half[0] +
               scene->nodes[scene->items[i].node].tree_index;
    for (uint32_t i = 0; i < scene->sector_count; i++)
        sum += (double)index_set_size(scene_index_set(scene, scene->sectors[i].nodes));
    return isfinite(sum);
}

START_TEST(a_forged_file_is_refused_or_safe_to_read) {
    Buffer file = pack_random_scene(4, 12);
    PackHeader header = *(PackHeader *)file.bytes;
    Random random = {2};
    int refused = 0;
    for (uint32_t round = 0; round < 600; round++) {
        uint32_t section = round % (PACK_NODES + 1);
        char *word = file.bytes + header.sections[section].offset +
                     4 * (size_t)random_below(&random, (uint32_t)header.sections[section].size / 4);
        uint32_t before = *(uint32_t *)word;
        *(uint32_t *)word =
            round % 5 < 2 ? before + 1 + random_below(&random, 200) : 0xffffff00U >> round % 5 * 8 % 32;
        seal(&file);
        const Scene *scene = open_bytes(file.bytes, file.size);
        ck_assert(!scene || walk(scene));
        refused += !scene;
        scene_release(scene);
        *(uint32_t *)word = before;
    }
    ck_assert(refused > 100 && refused < 550);
    buffer_free(&file);
}

START_TEST(another_version_is_stale) {
    Buffer file = pack_random_scene(5, 3);
    ((PackHeader *)file.bytes)->version++;
    seal(&file);
    ck_assert_ptr_null(open_bytes(file.bytes, file.size));
    buffer_free(&file);
}

START_TEST(a_full_disk_is_reported_and_leaves_no_file) {
    Draft *draft = shapes_random_draft(6, 300);
    const char *path = scratch_path("full.pack");
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){50000, RLIM_INFINITY});
    Error error = {0};
    bool built = scene_build(&(BuildDesc){.draft = draft, .path = path}, &error);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){RLIM_INFINITY, RLIM_INFINITY});
    ck_assert(!built && error.code == ERROR_STORAGE_FULL && access(path, F_OK) != 0);
    draft_destroy(draft);
}

START_TEST(a_scene_outlives_its_file_its_first_reference_and_eviction) {
    const Scene *scene = shapes_random_scene(7, 50);
    scene_release(scene_retain(scene));
    Hash before = hash_of(scene->geometry, scene->geometry_size);
    scene_evict_geometry(scene);
    ck_assert(hash_equal(before, hash_of(scene->geometry, scene->geometry_size)));
    scene_release(scene);
}

Suite *test_suite(void) {
    return SUITE_OF("pack", the_same_draft_gives_the_same_bytes_and_revision,
                    any_cut_or_flipped_bit_is_noticed, a_forged_file_is_refused_or_safe_to_read,
                    another_version_is_stale, a_full_disk_is_reported_and_leaves_no_file,
                    a_scene_outlives_its_file_its_first_reference_and_eviction);
}
