#include "server/cli/output.h"

#include <libgen.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "scene/base/file.h"
#include "scene/base/memory.h"

bool output_check(const char *path, Error *error) {
    if (!path)
        return error_set(error, ERROR_INVALID_VALUE,
                         "say where to write: -o FILE, or -o - for standard output");
    if (strcmp(path, "-") == 0)
        return !isatty(STDOUT_FILENO) ||
               error_set(error, ERROR_IO, "standard output is a terminal; redirect it, or give -o a file");
    struct stat status;
    bool exists = stat(path, &status) == 0;
    if (exists && S_ISDIR(status.st_mode))
        return error_set(error, ERROR_IO, "%s is a folder; give -o the name of a file", path);
    char *copy = memory_copy_text(path);
    bool ok = access(exists ? path : dirname(copy), W_OK) == 0 || error_set_errno(error, "write", path);
    free(copy);
    return ok;
}

bool output_write(const char *path, const Buffer *contents, Error *error) {
    if (strcmp(path, "-") != 0)
        return file_write(path, contents->bytes, contents->size, error);
    return file_write_all(STDOUT_FILENO, contents->bytes, contents->size) ||
           error_set_errno(error, "write to", "standard output");
}

bool output_print_json(Buffer *json, Error *error) {
    buffer_append_text(json, "\n");
    bool ok = output_write("-", json, error);
    buffer_free(json);
    return ok;
}
