#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "scene/base/arena.h"
#include "scene/base/file.h"
#include "scene/import/import.h"
#include "tests/support/suite.h"

enum {
    TIMEOUT_SECONDS = 180
};

static char *scratch_root;
static Arena paths;

Suite *suite_of(const char *name, const TTest *const *tests) {
    Suite *suite = suite_create(name);
    TCase *all = tcase_create(name);
    tcase_set_timeout(all, TIMEOUT_SECONDS);
    for (; *tests; tests++)
        tcase_add_test(all, *tests);
    suite_add_tcase(suite, all);
    return suite;
}

const char *scratch_path(const char *name) {
    Error error = {0};
    const char *folder = arena_printf(&paths, "%s/%s-%d", scratch_root, tcase_name(), getpid());
    ASSERT_OK(folder_create(folder, &error), error);
    return arena_printf(&paths, "%s/%s", folder, name);
}

const char *model_path(const char *name) {
    const char *folder = getenv("PARTSHOT_MODELS");
    const char *path = arena_printf(&paths, "%s/%s", folder ? folder : "../shared/models", name);
    if (access(path, R_OK) == 0)
        return path;
    /* Each test has a process of its own, and counts as skipped once. */
    static bool reported;
    if (!reported)
        printf("SKIP: %s: %s is not in PARTSHOT_MODELS\n", tcase_name(), name);
    reported = true;
    fflush(stdout);
    return NULL;
}

int main(int argc, char **argv) {
    import_serve_if_child(argc, argv);
    Error error = {0};
    scratch_root = folder_create_temporary(&error);
    if (!scratch_root) {
        fprintf(stderr, "%s\n", error.detail);
        return EXIT_FAILURE;
    }
    SRunner *runner = srunner_create(test_suite());
    srunner_run_all(runner, CK_ENV);
    int failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    folder_remove(scratch_root);
    free(scratch_root);
    return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
