#include "scene/base/error.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "scene/base/utf8.h"

/* Formats into a fresh Error, so that the arguments may point into the one being replaced. */
__attribute__((format(printf, 3, 0))) static Error error_make(ErrorCode code, const char *field,
                                                              const char *format, va_list arguments) {
    Error made = {.code = code};
    snprintf(made.field, sizeof made.field, "%s", field ? field : "");
    vsnprintf(made.detail, sizeof made.detail, format, arguments);
    utf8_mask_invalid(made.field);
    utf8_mask_invalid(made.detail);
    return made;
}

bool error_set(Error *error, ErrorCode code, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    *error = error_make(code, NULL, format, arguments);
    va_end(arguments);
    return false;
}

bool error_set_field(Error *error, ErrorCode code, const char *field, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    *error = error_make(code, field, format, arguments);
    va_end(arguments);
    return false;
}

bool error_set_errno(Error *error, const char *verb, const char *path) {
    int cause = errno;
    char reason[128];
    ErrorCode code = cause == ENOSPC || cause == EDQUOT || cause == EFBIG ? ERROR_STORAGE_FULL : ERROR_IO;
    return error_set(error, code, "cannot %s %s: %s", verb, path, strerror_r(cause, reason, sizeof reason));
}
