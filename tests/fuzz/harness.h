/* What the importers' fuzz targets share. */
#pragma once

#include "scene/base/utf8.h"
#include "scene/import/load.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static inline void require(bool condition) {
    if (!condition)
        abort();
}

/* Loads an upload within small limits. It must give a sound draft, or an error that says something. */
static inline void fuzz_load(Bytes file) {
    Draft *draft = draft_create(&(ImportLimits){
        .unpacked_bytes = 1 << 20, .nodes = 2000, .depth = 50, .triangles = 200000, .texture_size = 128});
    Error error = {0};
    if (draft_load(&(LoadDesc){.bytes = file, .name = "the upload"}, draft, &error))
        require(draft_ok(draft, NULL) && error.code == ERROR_NONE);
    else
        require(error.code != ERROR_NONE && utf8_is_valid(error.detail, strlen(error.detail)));
    draft_destroy(draft);
}
