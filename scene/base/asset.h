/* Files that the build compiles into the binary. */
#pragma once

#include <stddef.h>

typedef struct Asset {
    const char *path;  /* from the project's root; NULL ends a table */
    const char *bytes; /* followed by a NUL that `size` does not count */
    size_t size;
} Asset;

extern const Asset shader_assets[]; /* shaders/ */
extern const Asset server_assets[]; /* openapi.yaml, server/viewer/ and the page of a check's report */

/* Returns NULL when the table has no such path. */
const Asset *asset_find(const Asset *table, const char *path);
