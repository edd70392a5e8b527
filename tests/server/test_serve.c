/* Starting the daemon: its address, the models that it is given, and `doctor`. */
#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "scene/base/file.h"
#include "server/http/address.h"
#include "tests/server/fixtures.h"

static const char *resolved(const char *text) {
    ListenAddress address;
    Error error = {0};
    char formatted[ADDRESS_TEXT_SIZE];
    if (!address_resolve(text, &address, &error))
        return "refused";
    address_format(&address.socket, formatted);
    return text_of("%s%s", formatted, address.loopback ? " loopback" : "");
}

START_TEST(an_address_may_be_written_in_the_usual_ways) {
    ck_assert_str_eq(resolved("9000"), "127.0.0.1:9000 loopback");
    ck_assert_str_eq(resolved("localhost:9000"), "127.0.0.1:9000 loopback");
    ck_assert_str_eq(resolved("127.8.0.1:0"), "127.8.0.1:0 loopback");
    ck_assert_str_eq(resolved("[::1]:80"), "[::1]:80 loopback");
    ck_assert_str_eq(resolved(":9000"), "0.0.0.0:9000");
    ck_assert_str_eq(resolved("[::]:9000"), "[::]:9000");
    const char *wrong[] = {"",        "127.0.0.1", "127.0.0.1:65536", "127.0.0.1:-1",
                           "[::1:80", "::1:80",    "http://a:80"};
    for (size_t i = 0; i < COUNT_OF(wrong); i++)
        ck_assert_str_eq(resolved(wrong[i]), "refused");
}

static void copy_model(int seed, const char *name) {
    const char *path = scratch_path(name);
    Error error = {0};
    ASSERT_OK(folder_create(text_of("%.*s", (int)(strrchr(path, '/') - path), path), &error), error);
    ck_assert_int_eq(link(fixture_model(seed), path), 0);
}

static const char *ids_of(Daemon *daemon) {
    const char *ids = "";
    const cJSON *scene = NULL;
    cJSON_ArrayForEach(scene, cJSON_GetObjectItem(daemon_get(daemon, "/v1/scenes")->json, "scenes")) ids =
        text_of("%s%s|", ids, cJSON_GetStringValue(cJSON_GetObjectItem(scene, "id")));
    return ids;
}

START_TEST(models_are_named_after_their_files_and_folders_are_searched) {
    copy_model(1, "Pumpe Nr. 3 – Süd.GLB");
    copy_model(1, "caf\xe9.glb");
    copy_model(1, "site/a.glb");
    copy_model(1, "site/._a.glb");
    copy_model(2, "site/more/a.glb");
    copy_model(2, "site/more/b.glb");
    save_text(scratch_path("site/broken.glb"), "glTF, and then nothing");
    save_text(scratch_path("site/notes.txt"), "not a model");
    Daemon *daemon = DAEMON_START(scratch_path("Pumpe Nr. 3 – Süd.GLB"), scratch_path("caf\xe9.glb"),
                                  scratch_path("site/"));
    ck_assert_str_eq(ids_of(daemon), "Pumpe Nr. 3 – Süd|a|a-2|b|caf_|");
    ASSERT_STATUS(daemon_get(daemon, "/v1/scenes/Pumpe%%20Nr.%%203%%20%%E2%%80%%93%%20S%%C3%%BCd/nodes/1"),
                  200);
    const char *log = text_of_file(daemon->log_path);
    ck_assert(text_has(log, "broken.glb is left out") && text_has(log, "--data"));

    Outcome outcome = PROGRAM_RUN("serve", "--listen", text_of("%d", daemon->port));
    ck_assert(outcome.status == 2 && text_has(outcome.errors, "in use") &&
              text_has(outcome.errors, "--listen"));
    daemon_stop(daemon);
    outcome = PROGRAM_RUN("serve", "--listen", "0", scratch_path("site/broken.glb"));
    ck_assert(outcome.status == 2 && text_has(outcome.errors, "broken.glb") && !*outcome.output);
    ck_assert(!text_has(tree_of(scratch_path(".")), "partshot-"));
}

START_TEST(of_a_named_model_and_an_upload_with_its_id_the_newer_is_served) {
    const char *data = scratch_path("data");
    Daemon *daemon = DAEMON_START("--data", data, fixture_model(1));
    const char *named = text_of("%s", daemon_get(daemon, "/v1/scenes/model-1")->body.bytes);
    const HttpResponse *upload = daemon_upload(daemon, "model-1", fixture_model(2));
    ASSERT_STATUS(upload, 200);
    const char *uploaded = text_of("%s", upload->body.bytes);
    daemon_stop(daemon);

    daemon = DAEMON_START("--data", data, fixture_model(1));
    ck_assert_str_eq(daemon_get(daemon, "/v1/scenes/model-1")->body.bytes, uploaded);
    daemon_stop(daemon);
    ck_assert_int_eq(utimensat(AT_FDCWD, fixture_model(1), NULL, 0), 0);
    daemon = DAEMON_START("--data", data, fixture_model(1));
    ck_assert_str_eq(daemon_get(daemon, "/v1/scenes/model-1")->body.bytes, named);
    ASSERT_STATUS(daemon_delete(daemon, "model-1"), 204);
    ck_assert_str_eq(ids_of(daemon), "");
    daemon_stop(daemon);
}

START_TEST(while_models_load_health_says_so_and_other_requests_wait) {
    Daemon *daemon = memory_zeroed(1, sizeof *daemon);
    *daemon = (Daemon){.port = free_port(), .log_path = scratch_path("log")};
    daemon->pid =
        process_start((const char *[]){program_path(), "serve", "--listen", text_of("%d", daemon->port),
                                       "--data", scratch_path("data"), fixture_large_model(), NULL},
                      scratch_path("output"), daemon->log_path);
    pid_t importer = freeze_importer(daemon);
    int early = send_get(daemon, "/v1/scenes/large");
    const HttpResponse *health = daemon_get(daemon, "/health");
    ASSERT_STATUS(health, 503);
    ck_assert_str_eq(http_json_text(health, "status"), "starting");
    ck_assert_str_eq(text_of_file(scratch_path("output")), "");
    kill(importer, SIGCONT);
    ASSERT_STATUS(daemon_receive(daemon, early), 200);
    ASSERT_STATUS(daemon_get(daemon, "/health"), 200);
    close(early);
    daemon_stop(daemon);
}

START_TEST(doctor_names_the_device_or_what_is_missing) {
    Outcome outcome = PROGRAM_RUN("doctor", "--device", "software", "--data", scratch_path("data"));
    ck_assert_msg(outcome.status == 0 && text_has(outcome.output, "llvmpipe"), "%s", outcome.output);
    ck_assert(!text_has(outcome.output, "FAILED"));

    setenv("__EGL_VENDOR_LIBRARY_FILENAMES", scratch_path("no-driver.json"), true);
    outcome = PROGRAM_RUN("doctor");
    ck_assert_msg(outcome.status == 2 && text_has(outcome.output, "libegl-mesa0"), "%s", outcome.output);
    outcome = PROGRAM_RUN("serve", "--listen", "0");
    ck_assert_msg(outcome.status == 2 && text_has(outcome.errors, "libegl-mesa0"), "%s", outcome.errors);
}

Suite *test_suite(void) {
    return SUITE_OF("serve", an_address_may_be_written_in_the_usual_ways,
                    models_are_named_after_their_files_and_folders_are_searched,
                    of_a_named_model_and_an_upload_with_its_id_the_newer_is_served,
                    while_models_load_health_says_so_and_other_requests_wait,
                    doctor_names_the_device_or_what_is_missing);
}
