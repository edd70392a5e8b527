/* The importer's child process. A test that needs it to stay alive gives it a named pipe with nothing in it.
 */
#include <dirent.h>
#include <fcntl.h>
#include <linux/landlock.h>
#include <signal.h>
#include <stdio.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "scene/base/file.h"
#include "scene/import/process/protocol.h"
#include "scene/import/process/sandbox.h"
#include "scene/scene.h"
#include "tests/import/loading.h"
#include "tests/support/process.h"

static ImportDesc desc_for(const char *path) {
    return (ImportDesc){
        .path = path, .filename = "pump.glb", .standalone = true, .packed_path = scratch_path("out.pack")};
}

static ImportDesc stalled_desc(void) {
    const char *pipe = scratch_path("pipe");
    ck_assert(mkfifo(pipe, 0600) == 0 && open(pipe, O_RDWR) >= 0);
    return desc_for(pipe);
}

static int count_entries(const char *folder) {
    DIR *listing = opendir(folder);
    int count = -2;
    while (readdir(listing))
        count++;
    closedir(listing);
    return count;
}

/* The child of this thread's import, which is the only process that the test has started. */
static pid_t own_child(void) {
    pid_t child = (pid_t)strtol(text_of_file("/proc/thread-self/children"), NULL, 10);
    ck_assert_int_gt(child, 0);
    return child;
}

static void assert_import_fails(const ImportDesc *desc, ErrorCode code, const char *words) {
    int files = count_entries(scratch_path(""));
    int descriptors = count_entries("/proc/self/fd");
    Error error = {0};
    ck_assert(!import_run(desc, &error));
    assert_error(&error, code, words);
    ck_assert_msg(!strstr(error.detail, scratch_path("")), "a path shows: %s", error.detail);
    ck_assert_int_eq(count_entries(scratch_path("")), files);
    ck_assert_int_eq(count_entries("/proc/self/fd"), descriptors);
    ck_assert_int_eq(waitpid(-1, NULL, WNOHANG), -1);
}

static void follow_progress(void *reached, const char *activity, double fraction) {
    ck_assert(*activity && fraction >= *(double *)reached && fraction <= 1);
    *(double *)reached = fraction;
}

START_TEST(an_import_gives_a_packed_scene) {
    double reached = 0;
    ImportDesc desc = desc_for(save_files(FILES({"upload", sample_instanced_glb()})));
    desc.up = UP_Z;
    desc.revision = (Hash){1, 2};
    desc.progress = (Progress){follow_progress, &reached};
    Error error = {0};
    ASSERT_OK(import_run(&desc, &error), error);
    const Scene *scene = scene_open(desc.packed_path, &error);
    ASSERT_OK(scene, error);
    ck_assert(scene->up == UP_Z && scene->node_count == 5 && scene->triangles == 2 && reached > 0.5);
    ck_assert(hash_equal(scene->revision, desc.revision));
    assert_box(scene->nodes[0].bounds, vec3(10, 0, 3), vec3(22, 2, 3), 1e-6);
    ck_assert_int_eq(count_entries(scratch_path("")), 2);
    scene_release(scene);
}

START_TEST(an_upload_has_no_sidecars) {
    Bytes binary;
    Bytes gltf = sample_triangle_gltf("a.bin", &binary);
    ImportDesc desc = desc_for(save_files(FILES({"upload", gltf}, {"a.bin", binary})));
    assert_import_fails(&desc, ERROR_MISSING_FILE, "pump.glb: buffer 0 cannot be read: a.bin");
    desc.standalone = false;
    Error error = {0};
    ASSERT_OK(import_run(&desc, &error), error);
}

START_TEST(a_failure_keeps_the_earlier_file_and_shows_no_path) {
    ImportDesc desc =
        desc_for(save_files(FILES({"upload", sample_triangle_glb()}, {"out.pack", BYTES("earlier")})));
    desc.limits.file_bytes = 100;
    assert_import_fails(&desc, ERROR_LIMIT_EXCEEDED, "--max-upload");
    ck_assert_str_eq(text_of_file(desc.packed_path), "earlier");
    desc.limits.file_bytes = 0;
    desc.packed_path = scratch_path("absent/out.pack");
    assert_import_fails(&desc, ERROR_IO, "the packed form of pump.glb");
    desc.path = scratch_path("absent.glb");
    assert_import_fails(&desc, ERROR_MISSING_FILE, "pump.glb");
}

static void send_signal(void *number, const char *activity, double fraction) {
    (void)activity, (void)fraction;
    kill(own_child(), *(int *)number);
}

START_TEST(a_crash_and_a_kill_are_told_apart) {
    int number = SIGABRT;
    ImportDesc desc = stalled_desc();
    desc.progress = (Progress){send_signal, &number};
    assert_import_fails(&desc, ERROR_IMPORT_CRASHED, "crashed while reading pump.glb (Aborted)");
    number = SIGKILL;
    assert_import_fails(&desc, ERROR_IMPORT_CRASHED, "killed");
}

START_TEST(a_slow_import_is_ended) {
    ImportDesc desc = stalled_desc();
    desc.limits.seconds = 1;
    assert_import_fails(&desc, ERROR_LIMIT_EXCEEDED, "--import-timeout");
}

START_TEST(a_greedy_import_is_ended) {
    GltfWriter writer = {0};
    writer_accessor(&writer, COMPONENT_FLOAT, "VEC3", 30000000, "");
    ImportDesc desc = desc_for(save_files(FILES({"upload", writer_glb(&writer, TRIANGLE_MESH)})));
    desc.limits.memory_bytes = 100 << 20;
    if (CHILD_SANITIZED)
        puts("SKIP: there is no memory limit under a sanitizer");
    else
        assert_import_fails(&desc, ERROR_LIMIT_EXCEEDED, "100 MiB; raise it with --import-memory");
}

static void inspect_and_cancel(void *cancel, const char *activity, double fraction) {
    (void)activity, (void)fraction;
    const char *folder = text_of("/proc/%d", own_child());
    Buffer environment = {0};
    Error error = {0};
    ASSERT_OK(file_read(text_of("%s/environ", folder), &environment, &error), error);
    ck_assert(!bytes_contain(keep_buffer(&environment), BYTES("hunter2")));
    ck_assert_int_eq(count_entries(text_of("%s/fd", folder)), CHILD_MODEL + 1);
    ck_assert_ptr_nonnull(strstr(text_of_file(text_of("%s/limits", folder)), "core file size        0 "));
    ck_assert_ptr_nonnull(strstr(text_of_file(text_of("%s/status", folder)), "NoNewPrivs:\t1"));
    atomic_store((atomic_bool *)cancel, true);
}

START_TEST(the_child_inherits_no_secrets_and_can_be_cancelled) {
    setenv("PARTSHOT_TOKEN", "hunter2", true);
    atomic_bool cancel = false;
    ImportDesc desc = stalled_desc();
    ck_assert_int_eq(dup2(STDOUT_FILENO, 40), 40);
    desc.cancel = &cancel;
    desc.progress = (Progress){inspect_and_cancel, &cancel};
    assert_import_fails(&desc, ERROR_CANCELLED, "cancelled");
}

static void die(void *context, const char *activity, double fraction) {
    (void)context, (void)activity, (void)fraction;
    _exit(EXIT_SUCCESS);
}

START_TEST(the_child_dies_with_its_parent) {
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    ImportDesc desc = stalled_desc();
    desc.progress.report = die;
    pid_t parent = fork();
    if (parent == 0)
        _exit(import_run(&desc, &(Error){0}) + 1);
    ck_assert_int_eq(process_wait(parent), EXIT_SUCCESS);
    int status = 0;
    ck_assert(wait(&status) > 0 && WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL);
}

enum {
    MADE_SOCKET = 1,
    LOST_OWN_FILE = 2,
    READ_OTHER_FILE = 4
};

/* Returns what went wrong in a sandboxed process. */
static int probe_sandbox(const char *own, const char *other, const char *folder) {
    sandbox_enter(&(SandboxDesc){.memory_bytes = 1U << 30, .readable = folder, .writable = folder});
    execl(own, own, NULL); /* exits with 99 */
    return (socket(AF_INET, SOCK_STREAM, 0) >= 0 ? MADE_SOCKET : 0) |
           (open(own, O_RDONLY) < 0 ? LOST_OWN_FILE : 0) | (open(other, O_RDONLY) >= 0 ? READ_OTHER_FILE : 0);
}

START_TEST(the_sandbox_allows_no_socket_program_or_other_file) {
    const char *own =
        save_files(FILES({"model/run", BYTES("#!/bin/sh\nexit 99\n")}, {"token", BYTES("hunter2")}));
    ck_assert_int_eq(chmod(own, 0700), 0);
    const char *other = scratch_path("token");
    const char *folder = scratch_path("model");
    pid_t process = fork();
    if (process == 0)
        _exit(probe_sandbox(own, other, folder));
    bool has_landlock = syscall(SYS_landlock_create_ruleset, NULL, 0, LANDLOCK_CREATE_RULESET_VERSION) > 0;
    ck_assert_int_eq(process_wait(process), has_landlock ? 0 : READ_OTHER_FILE);
}

Suite *test_suite(void) {
    return SUITE_OF("importer child", an_import_gives_a_packed_scene, an_upload_has_no_sidecars,
                    a_failure_keeps_the_earlier_file_and_shows_no_path, a_crash_and_a_kill_are_told_apart,
                    a_slow_import_is_ended, a_greedy_import_is_ended,
                    the_child_inherits_no_secrets_and_can_be_cancelled, the_child_dies_with_its_parent,
                    the_sandbox_allows_no_socket_program_or_other_file);
}
