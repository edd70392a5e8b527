/* Errors that a user can cause or mend. A function that can fail takes an Error last, and returns false or
 * NULL after filling it. Broken invariants are asserts instead. */
#pragma once

#include <stdbool.h>

typedef enum ErrorCode {
    ERROR_NONE,
    /* The request cannot be read. */
    ERROR_INVALID_JSON,
    ERROR_UNKNOWN_FIELD,
    ERROR_INVALID_VALUE,
    /* The request is well formed, but does not fit the scene or a limit. */
    ERROR_UNKNOWN_INDEX,
    ERROR_NO_MATCH,
    ERROR_INVALID_CAMERA,
    ERROR_LIMIT_EXCEEDED,
    /* The model cannot be loaded. */
    ERROR_UNSUPPORTED_FORMAT,
    ERROR_UNSUPPORTED_EXTENSION,
    ERROR_MALFORMED_MODEL,
    ERROR_MISSING_FILE,
    ERROR_IMPORT_CRASHED,
    /* The service declines. */
    ERROR_NOT_FOUND,
    ERROR_SCENE_NOT_FOUND,
    ERROR_STALE_REVISION,
    ERROR_MALFORMED_REQUEST,
    ERROR_METHOD_NOT_ALLOWED,
    ERROR_UNAUTHORIZED,
    ERROR_FORBIDDEN,
    ERROR_BODY_TOO_LARGE,
    ERROR_URL_TOO_LONG,
    ERROR_HEADERS_TOO_LARGE,
    ERROR_BUSY,
    ERROR_TIMEOUT,
    ERROR_CANCELLED,
    /* The machine or its set-up is at fault. */
    ERROR_STORAGE_FULL,
    ERROR_STALE_PACK,
    ERROR_IO,
    ERROR_GRAPHICS,
    ERROR_PIPELINE,
    ERROR_CODE_COUNT
} ErrorCode;

typedef struct Error {
    ErrorCode code;
    char field[128];   /* the request field at fault, such as "styles[2].color", or empty */
    char detail[1024]; /* the cause and the remedy; always valid UTF-8 */
} Error;

/* Both return false, so that `return error_set(...)` reads well. `field` may be NULL. */
bool error_set(Error *error, ErrorCode code, const char *format, ...) __attribute__((format(printf, 3, 4)));
bool error_set_field(Error *error, ErrorCode code, const char *field, const char *format, ...)
    __attribute__((format(printf, 4, 5)));

/* Reports errno as "cannot <verb> <path>: <reason>". A full disk is ERROR_STORAGE_FULL. Returns false. */
bool error_set_errno(Error *error, const char *verb, const char *path);
