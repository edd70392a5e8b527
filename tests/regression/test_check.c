/* `partshot check` as a user runs it. */
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "render/image/reader.h"
#include "scene/base/file.h"
#include "server/regression/suite.h"
#include "tests/regression/yard.h"
#include "tests/support/daemon.h"
#include "tests/support/process.h"

#define HOSTILE "<img src=x onerror=\"alert('&')\">\x1b[2J"
#define ASSERT_HAS(text, words) ck_assert_msg(strstr(text, words), "no \"%s\" in: %.1500s", words, text)

static const char *write_text(const char *name, const char *text) {
    const char *path = scratch_path(name);
    Error error = {0};
    ASSERT_OK(file_write(path, text, strlen(text), &error), error);
    return path;
}

static const char *write_yard_suite(void) {
    Yard yard = yard_make();
    yard_write_glb(&yard, scratch_path("yard.glb"));
    return write_text(
        "suite.json",
        "\xef\xbb\xbf{\"views\":[\r\n"
        "{\"name\":\"yard\",\"model\":\"yard.glb\",\"request\":{" YARD_VIEW "}},\r\n"
        "{\"name\":\"../<shed>\",\"model\":\"./yard.glb\",\"request\":{\"width\":80,\"height\":60,"
        "\"format\":\"jpeg\",\"camera\":{\"fit\":{\"name\":\"Shed\"},\"view\":\"top\"}}}]}");
}

static void change_the_yard(void) {
    Yard yard = yard_make();
    yard.exported_again = true;
    yard.parts[YARD_MOTOR].desc.center.y += 1;
    yard.parts[YARD_SPARE].absent = false;
    yard.parts[YARD_SPARE].desc.name = HOSTILE;
    yard_write_glb(&yard, scratch_path("yard.glb"));
}

static void assert_report_tells_of_the_change(const char *path) {
    cJSON *report = cJSON_Parse(text_of_file(path));
    const cJSON *views = cJSON_GetObjectItem(report, "views");
    ck_assert(cJSON_IsFalse(cJSON_GetObjectItem(views->child, "passed")));
    ck_assert(cJSON_IsTrue(cJSON_GetObjectItem(views->child->next, "passed")));
    const cJSON *parts = cJSON_GetObjectItem(views->child, "changedParts");
    ck_assert_int_eq(cJSON_GetArraySize(parts), 2);
    ck_assert_str_eq(cJSON_GetObjectItem(parts->child, "name")->valuestring, "P-101A / Motor");
    ck_assert_str_eq(cJSON_GetObjectItem(parts->child->next, "name")->valuestring, HOSTILE);
    ck_assert_int_gt(cJSON_GetObjectItem(views->child, "changedPixels")->valueint,
                     cJSON_GetObjectItem(parts->child, "pixels")->valueint);
    cJSON_Delete(report);
}

START_TEST(from_no_baseline_to_a_failing_run_and_its_report) {
    const char *suite = write_yard_suite();
    Outcome missing = PROGRAM_RUN("check", suite, "--filter", "shed");
    ck_assert_int_eq(missing.status, 1);
    ASSERT_HAS(missing.output, "--update");
    ASSERT_HAS(missing.output, "1 view:");
    ck_assert_int_eq(PROGRAM_RUN("check", suite, "--update").status, 0);
    Image image;
    Error error = {0};
    ASSERT_OK(image_read_png(scratch_path("baselines/yard.png"), &image, &error), error);
    image_free(&image);

    char *sidecar = memory_copy_text(text_of_file(scratch_path("baselines/yard.parts.json")));
    *strstr(sidecar, PARTSHOT_VERSION) = 'X';
    strstr(sidecar, "glVersion")[strlen("glVersion\": \"")] = 'Y';
    write_text("baselines/yard.parts.json", sidecar);
    free(sidecar);
    change_the_yard();
    Outcome failing = PROGRAM_RUN("check", suite, "--report", scratch_path("new/report"));
    ck_assert_int_eq(failing.status, 1);
    ASSERT_HAS(failing.output, "px  P-101A / Motor\n");
    ASSERT_HAS(failing.output, "made by partshot X");
    ASSERT_HAS(failing.output, "OpenGL Y");
    ck_assert_ptr_null(strchr(failing.output, '\x1b'));
    assert_report_tells_of_the_change(scratch_path("new/report/report.json"));
    ASSERT_HAS(text_of_file(scratch_path("new/report/junit.xml")), "tests=\"2\" failures=\"1\" errors=\"0\"");
    for (int i = 0; i < 2; i++) {
        const char *markup = text_of_file(scratch_path(i ? "new/report/junit.xml" : "new/report/index.html"));
        ASSERT_HAS(markup, "&lt;img src=x onerror=&#34;alert(&#39;&amp;&#39;)&#34;&gt;?[2J");
        ASSERT_HAS(markup, "../&lt;shed&gt;");
        ck_assert(!strstr(markup, "<img") && !strstr(markup, "http:"));
    }
}

START_TEST(a_daemon_gives_the_same_baselines_and_verdicts) {
    const char *suite = write_yard_suite();
    Daemon *daemon = DAEMON_START("--token", "a-token-for-the-test");
    char url[64];
    snprintf(url, sizeof url, "http://127.0.0.1:%d/", daemon->port);
    Outcome denied = PROGRAM_RUN("check", suite, "--server", url);
    ck_assert_int_eq(denied.status, 2);
    ASSERT_HAS(denied.errors, "--token");

    ck_assert_int_eq(PROGRAM_RUN("check", suite, "--update").status, 0);
    setenv("PARTSHOT_TOKEN", "a-token-for-the-test", true);
    ASSERT_HAS(PROGRAM_RUN("check", suite, "--update", "--server", url).output, "2 views: 2 passed");
    change_the_yard();
    ck_assert_int_eq(PROGRAM_RUN("check", suite, "--server", url, "--report", scratch_path("report")).status,
                     1);
    assert_report_tells_of_the_change(scratch_path("report/report.json"));
    HttpRequest list = {.target = "/v1/scenes", .headers = "Authorization: Bearer a-token-for-the-test\r\n"};
    ck_assert_int_eq(cJSON_GetArraySize(cJSON_GetObjectItem(daemon_request(daemon, &list)->json, "scenes")),
                     0);
    daemon_stop(daemon);
    unsetenv("PARTSHOT_TOKEN");
}

START_TEST(a_daemon_gets_sidecars_and_layers_and_lends_its_own_scenes) {
    write_yard_suite();
    write_text("red paint.mtl", "newmtl red\nKd 1 0 0\n");
    write_text("sign.obj", "mtllib red paint.mtl\no Sign\nusemtl red\nv -2 2 2\nv 2 2 2\nv 0 4 2\nf 1 2 3\n");
    const char *suite =
        write_text("layers.json",
                   "{\"model\":\"yard.glb\",\"views\":[{\"name\":\"both\",\"request\":{" YARD_VIEW
                   ",\"layers\":[{\"scene\":\"sign.obj\"}]}},{\"name\":\"lost\",\"model\":\"lost.glb\"}]}");
    Outcome local = PROGRAM_RUN("check", suite, "--update");
    ck_assert_int_eq(local.status, 2);
    ASSERT_HAS(local.output, "1 updated, 1 could not be checked");
    ASSERT_HAS(local.errors, "lost.glb");

    Daemon *daemon = DAEMON_START("--workers", "1");
    ASSERT_STATUS(daemon_upload(daemon, "yard", scratch_path("yard.glb")), 201);
    unlink(scratch_path("yard.glb"));
    char address[64];
    snprintf(address, sizeof address, "127.0.0.1:%d", daemon->port);
    Outcome remote = PROGRAM_RUN("check", suite, "--server", address);
    ASSERT_HAS(remote.output, "both: no change");
    ASSERT_HAS(remote.errors, "the scene \"lost\"");
    ASSERT_STATUS(daemon_get(daemon, "/v1/scenes/yard"), 200);
    daemon_stop(daemon);
}

START_TEST(a_damaged_baseline_is_an_error_that_says_what_to_do) {
    const char *suite = write_yard_suite();
    ck_assert_int_eq(PROGRAM_RUN("check", suite, "--update", "--filter", "yard").status, 0);
    char *sidecar = memory_copy_text(text_of_file(scratch_path("baselines/yard.parts.json")));
    sidecar[strlen(sidecar) - 40] = sidecar[strlen(sidecar) - 40] == 'A' ? 'B' : 'A';
    write_text("baselines/yard.parts.json", sidecar);
    free(sidecar);
    Outcome damaged = PROGRAM_RUN("check", suite, "--filter", "y*d");
    ck_assert_int_eq(damaged.status, 2);
    ASSERT_HAS(damaged.errors, "yard.parts.json is damaged");
    ASSERT_HAS(damaged.errors, "--update");
}

START_TEST(a_faulty_suite_is_refused_with_the_field) {
    static const char *const faults[][2] = {
        {"", "views must list"},
        {"{\"views\": [}", "line 1"},
        {"[]", "the suite must be an object"},
        {"{\"view\": []}", "the nearest is \"views\""},
        {"{\"views\": [{\"model\": \"a\"}]}", "views[0].name"},
        {"{\"views\": [{\"name\": \"a\"}]}", "views[0].model"},
        {"{\"model\": \"m\", \"views\": [{\"name\": \"a\"}, {\"name\": \"A\"}]}", "views[0] too"},
        {"{\"model\": \"m\", \"views\": [{\"name\": \"a\", \"up\": 1}]}", "views[0].up"},
        {"{\"model\": \"m\", \"views\": [{\"name\": \"a\", \"ignore\": [1]}]}", "views[0].ignore"},
        {"{\"model\": \"m\", \"views\": [{\"name\": \"a\", \"tolerance\": {\"pixels\": -1}}]}",
         "views[0].tolerance.pixels"},
        {"{\"model\": \"m\", \"views\": [{\"name\": \"a\", \"tolerance\": {\"pixel\": 1}}]}",
         "the nearest is \"pixels\""},
        {"{\"model\": \"m\", \"views\": [{\"name\": \"a\", \"request\": {\"widht\": 1}}]}",
         "views[0].request: "},
    };
    for (size_t i = 0; i < COUNT_OF(faults); i++) {
        ViewSuite suite;
        Error error = {0};
        ck_assert(!suite_read(write_text("faulty.json", faults[i][0]), (RequestLimits){0}, &suite, &error));
        ASSERT_HAS(error.detail, faults[i][1]);
        suite_close(&suite);
    }
}

START_TEST(a_suite_loads_a_model_once_and_takes_long_selections) {
    Buffer text = {0};
    buffer_append_text(&text, "{\"model\":\"yard.glb\",\"views\":[{\"name\":\"b\",\"model\":\"./"
                              "yard.glb\"},{\"name\":\"a\",\"request\":{\"highlight\":[0");
    for (int i = 1; i < 5000; i++)
        buffer_printf(&text, ",%d", i);
    buffer_append_text(&text, "]}}]}");
    write_text("yard.glb", "");
    ViewSuite suite;
    Error error = {0};
    ASSERT_OK(suite_read(write_text("long.json", text.bytes), (RequestLimits){0}, &suite, &error), error);
    ck_assert_uint_eq(suite.models.count, 1);
    ck_assert_int_eq(cJSON_GetArraySize(cJSON_GetObjectItem(suite.views.items[1].request, "highlight")),
                     5000);
    ck_assert(!suite_filter(&suite, (const char *[]){"c"}, 1, &error));
    suite_close(&suite);
    buffer_free(&text);
}

Suite *test_suite(void) {
    return SUITE_OF("check", from_no_baseline_to_a_failing_run_and_its_report,
                    a_daemon_gives_the_same_baselines_and_verdicts,
                    a_daemon_gets_sidecars_and_layers_and_lends_its_own_scenes,
                    a_damaged_baseline_is_an_error_that_says_what_to_do,
                    a_faulty_suite_is_refused_with_the_field,
                    a_suite_loads_a_model_once_and_takes_long_selections);
}
