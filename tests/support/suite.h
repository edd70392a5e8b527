/* What every test program has. A test file defines test_suite; main.c runs it. */
#pragma once

#include <check.h>

#include "scene/base/error.h"

Suite *test_suite(void);

/* A suite of one case that holds these tests. */
#define SUITE_OF(name, ...) suite_of(name, (const TTest *[]){__VA_ARGS__, NULL})
Suite *suite_of(const char *name, const TTest *const *tests);

/* Fails the test with the error's detail when `call` returns false or NULL. */
#define ASSERT_OK(call, error) ck_assert_msg(call, "%s: %s", #call, (error).detail)

/* A path in a folder of the running test's own, which is removed afterwards. It stays valid until then. */
const char *scratch_path(const char *name);

/* The path of a file under $PARTSHOT_MODELS, or NULL after reporting a skip. */
const char *model_path(const char *name);
