/* The data directory through crashes, damage, other versions and other replicas. */
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "scene/base/clock.h"
#include "scene/base/file.h"
#include "tests/server/fixtures.h"

static const char *revision_of(const HttpResponse *scene) {
    ck_assert_msg(scene->status == 200 || scene->status == 201, "%s", scene->body.bytes);
    return text_of("%s", http_json_text(scene, "revision"));
}

static const char *tree_with(const char *revision) {
    return text_of("format-version\nlock\nscenes\nscenes/a\nscenes/a/%s.original\nscenes/a/%s.pack\n"
                   "scenes/a/manifest.json\nwork\n",
                   revision, revision);
}

START_TEST(a_kill_at_any_moment_leaves_one_whole_revision) {
    enum {
        MOMENTS = 10
    };
    const char *data = scratch_path("data");
    Daemon *daemon = DAEMON_START("--data", data, "--workers", "1");
    const char *revisions[2] = {revision_of(daemon_upload(daemon, "a", fixture_model(0)))};
    double started = clock_ms();
    revisions[1] = revision_of(daemon_upload(daemon, "a", fixture_model(1)));
    double upload_ms = clock_ms() - started;

    for (int moment = 0, current = 1; moment <= MOMENTS; moment++) {
        int socket = send_upload(daemon, "a", fixture_model(!current));
        bool acknowledged = moment == MOMENTS && daemon_receive(daemon, socket)->status == 200;
        if (moment < MOMENTS)
            usleep((useconds_t)(upload_ms * 1200 * moment / MOMENTS));
        daemon_kill(daemon);
        HttpResponse late = http_receive(socket, false);
        acknowledged |= late.status == 200;
        http_response_free(&late);
        close(socket);

        daemon = DAEMON_START("--data", data, "--workers", "1");
        const char *found = revision_of(daemon_get(daemon, "/v1/scenes/a"));
        if (acknowledged || strcmp(found, revisions[current]) != 0)
            current = !current;
        ck_assert_str_eq(found, revisions[current]);
        ck_assert_str_eq(tree_of(data), tree_with(found));
        ck_assert(!text_has(text_of_file(daemon->log_path), "rebuilding"));
    }
    daemon_stop(daemon);
}

/* The moments between a commit's renames are too short to hit, so this lays out what each would leave. */
START_TEST(a_half_made_commit_or_delete_is_swept_away) {
    const char *data = scratch_path("data");
    Daemon *daemon = DAEMON_START("--data", data);
    const char *revision = revision_of(daemon_upload(daemon, "a", fixture_model(1)));
    ASSERT_STATUS(daemon_upload(daemon, "b", fixture_model(2)), 201);
    daemon_kill(daemon);
    save_text(text_of("%s/scenes/a/%032d.original", data, 7), "the next revision");
    save_text(text_of("%s/scenes/a/%032d.pack", data, 7), "the next revision");
    ck_assert_int_eq(unlink(text_of("%s/scenes/b/manifest.json", data)), 0);

    daemon = DAEMON_START("--data", data);
    ck_assert_str_eq(tree_of(data), tree_with(revision));
    ASSERT_STATUS(daemon_get(daemon, "/v1/scenes/b"), 404);
    daemon_stop(daemon);
}

static void overwrite(const char *path, off_t offset) {
    int file = open(path, O_WRONLY | O_CLOEXEC);
    off_t size = lseek(file, 0, SEEK_END);
    ck_assert_int_eq(pwrite(file, "damaged!", 8, offset < 0 ? size / 2 : offset), 8);
    close(file);
}

START_TEST(a_damaged_packed_file_is_rebuilt_from_the_original) {
    const char *data = scratch_path("data");
    const char *ids[] = {"missing", "short", "version", "middle", "lost"};
    const char *stems[COUNT_OF(ids)];
    Daemon *daemon = DAEMON_START("--data", data);
    for (size_t i = 0; i < COUNT_OF(ids); i++)
        stems[i] = text_of("%s/scenes/%s/%s", data, ids[i],
                           revision_of(daemon_upload(daemon, text_of("%s?up=z", ids[i]), fixture_model(1))));
    daemon_stop(daemon);
    Buffer packed = fixture_bytes(text_of("%s.pack", stems[0]));
    unlink(text_of("%s.pack", stems[0]));
    ck_assert_int_eq(truncate(text_of("%s.pack", stems[1]), 1000), 0);
    overwrite(text_of("%s.pack", stems[2]), 8);
    overwrite(text_of("%s.pack", stems[3]), -1);
    overwrite(text_of("%s.pack", stems[4]), 0);
    overwrite(text_of("%s.original", stems[4]), -1);

    daemon = DAEMON_START("--data", data);
    for (size_t i = 0; i < 4; i++) {
        ck_assert_str_eq(http_json_text(daemon_get(daemon, "/v1/scenes/%s", ids[i]), "up"), "z");
        Buffer rebuilt = fixture_bytes(text_of("%s.pack", stems[i]));
        ck_assert_msg(rebuilt.size == packed.size && !memcmp(rebuilt.bytes, packed.bytes, packed.size), "%s",
                      ids[i]);
        buffer_free(&rebuilt);
    }
    ASSERT_PROBLEM(daemon_get(daemon, "/v1/scenes/lost"), 500, "io", "Upload it again");
    ck_assert_int_eq(
        cJSON_GetArraySize(cJSON_GetObjectItem(daemon_get(daemon, "/v1/scenes")->json, "scenes")), 4);
    ASSERT_STATUS(daemon_upload(daemon, "lost?up=z", fixture_model(1)), 200);
    ASSERT_STATUS(daemon_get(daemon, "/v1/scenes/lost"), 200);
    buffer_free(&packed);
    daemon_stop(daemon);
}

START_TEST(a_newer_or_foreign_directory_is_refused_and_left_alone) {
    const char *data = scratch_path("data");
    Error error = {0};
    ASSERT_OK(folder_create(text_of("%s/work/thesis", data), &error), error);
    Outcome outcome = PROGRAM_RUN("serve", "--listen", "127.0.0.1:0", "--data", data);
    ck_assert(outcome.status == 2 && text_has(outcome.errors, "another program's"));
    save_text(text_of("%s/format-version", data), "2\n");
    outcome = PROGRAM_RUN("serve", "--listen", "127.0.0.1:0", "--data", data);
    ck_assert(outcome.status == 2 && text_has(outcome.errors, "version 2") &&
              text_has(outcome.errors, "Upgrade"));
    ck_assert(text_has(tree_of(data), "work/thesis"));
}

START_TEST(replicas_see_each_others_changes_at_once) {
    const char *data = scratch_path("data");
    Daemon *first = DAEMON_START("--data", data, "--workers", "1");
    int socket = send_half_upload(first, "a", fixture_model(1));
    await_stagings(data, 1);
    Daemon *second = DAEMON_START("--data", data, "--workers", "1"); /* must not take that for litter */
    ASSERT_STATUS(daemon_get(second, "/v1/scenes/a"), 404);
    send_other_half(socket, fixture_model(1));
    ASSERT_STATUS(daemon_receive(first, socket), 201);
    close(socket);
    const HttpResponse *before = small_picture(first, "a");
    ck_assert(same_body(small_picture(second, "a"), before));

    const HttpResponse *replacement = daemon_upload(second, "a", fixture_model(2));
    ASSERT_STATUS(replacement, 200);
    ck_assert(text_has(daemon_get(first, "/v1/scenes")->body.bytes, revision_of(replacement)));
    const HttpResponse *after = small_picture(first, "a");
    ck_assert(!same_body(after, before) && same_body(after, small_picture(second, "a")));
    ck_assert_str_eq(http_header(after, "ETag"), http_header(small_picture(second, "a"), "ETag"));
    ASSERT_STATUS(daemon_delete(first, "a"), 204);
    ASSERT_STATUS(small_picture(second, "a"), 404);

    /* The survivor sweeps up after the other, and lets go of what was deleted. */
    socket = send_half_upload(first, "b", fixture_model(1));
    await_stagings(data, 1);
    daemon_kill(first);
    await_stagings(data, 0);
    daemon_await_metric(second, "partshot_scenes", 0);
    close(socket);
    daemon_stop(second);
}

Suite *test_suite(void) {
    return SUITE_OF(
        "durability", a_kill_at_any_moment_leaves_one_whole_revision,
        a_half_made_commit_or_delete_is_swept_away, a_damaged_packed_file_is_rebuilt_from_the_original,
        a_newer_or_foreign_directory_is_refused_and_left_alone, replicas_see_each_others_changes_at_once);
}
