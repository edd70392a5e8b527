/* Requests from short text. In both forms a single quote stands for a double one. */
#pragma once

#include "api/request.h"
#include "tests/support/suite.h"

/* Text that starts with ? is a query, which is split but not percent-decoded; other text is a body. */
bool request_try(RequestKind kind, const char *text, RequestLimits limits, Request *request, Error *error);

/* These fail the test on an error. The request lasts until the test ends. */
Request *render_of(const char *text);
Request *pick_of(const char *text);

/* A copy with double quotes, which lasts until the test ends. */
char *requoted(const char *text);

#define ASSERT_NEAR(vector, x, y, z)                                                                         \
    ck_assert_msg(vec3_length(vec3_sub(vector, vec3(x, y, z))) < 1e-9, "%s is %g, %g, %g", #vector,          \
                  (vector).at[0], (vector).at[1], (vector).at[2])
