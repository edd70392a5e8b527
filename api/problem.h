/* Errors as problem details (RFC 9457). */
#pragma once

#include "scene/base/buffer.h"
#include "scene/base/error.h"

#define PROBLEM_CONTENT_TYPE "application/problem+json"

int problem_status(ErrorCode code);
/* The stable name that clients match on, such as "unknown_field". */
const char *problem_code(ErrorCode code);
/* Appends the response body. */
void problem_write(Buffer *json, const Error *error);
