/* Baselines are only of use if a machine always draws the same bytes, and another one nearly the same. */
#include <string.h>

#include "scene/base/file.h"
#include "scene/demo/glb_writer.h"
#include "tests/support/process.h"
#include "tests/support/shapes.h"
#include "tests/support/suite.h"

static const char suite_text[] =
    "{\"model\":\"parts.glb\",\"views\":["
    "{\"name\":\"plain\",\"request\":{\"width\":400,\"height\":300,\"quality\":\"low\"}},"
    "{\"name\":\"plant\",\"model\":\"demo\",\"request\":{\"camera\":{\"zoom\":2}}},"
    "{\"name\":\"rich\",\"request\":{\"width\":400,\"height\":300,\"groundShadow\":true,\"highlight\":\"5-"
    "9\","
    "\"styles\":[{\"select\":\"20-40\",\"ghosted\":true}],\"clip\":[{\"point\":[0,4,0],\"normal\":[0,1,0]}]}}"
    "]}";

static const char *keep_baselines(void) {
    const char *suite = scratch_path("suite.json");
    Draft *draft = shapes_random_draft(15, 150);
    Error error = {0};
    ASSERT_OK(glb_write(draft, scratch_path("parts.glb"), &error), error);
    ASSERT_OK(file_write(suite, suite_text, strlen(suite_text), &error), error);
    draft_destroy(draft);
    ck_assert_int_eq(PROGRAM_RUN("check", suite, "--update").status, 0);
    return suite;
}

START_TEST(the_bytes_do_not_depend_on_threads_and_another_processor_passes) {
    const char *suite = keep_baselines();
    static const char *const thread_counts[] = {"0", "1", "7"};
    for (size_t i = 0; i < COUNT_OF(thread_counts); i++) {
        setenv("LP_NUM_THREADS", thread_counts[i], true);
        const char *output = PROGRAM_RUN("check", suite, "--update", "--filter", "plain", "--filter", "rich")
                                 .output; /* it rewrites a file that differs */
        ck_assert_msg(strstr(output, "2 views: 2 passed"), "with %s threads: %s", thread_counts[i], output);
    }
    unsetenv("LP_NUM_THREADS");

    /* llvmpipe then compiles its shaders as for a processor without AVX or fused multiplication. */
    setenv("GALLIUM_OVERRIDE_CPU_CAPS", "sse2", true);
    setenv("LP_NATIVE_VECTOR_WIDTH", "128", true);
    Outcome older = PROGRAM_RUN("check", suite);
    ck_assert_msg(older.status == 0, "%s", older.output);
}

Suite *test_suite(void) {
    return SUITE_OF("determinism", the_bytes_do_not_depend_on_threads_and_another_processor_passes);
}
