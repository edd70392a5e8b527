/* What the importers' fuzz targets share. */
#pragma once

#include "scene/base/utf8.h"
#include "scene/import/load.h"
#include "tests/import/writers.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static inline void require(bool condition) {
    if (!condition)
        abort();
}

/* Takes what comes before the first NUL off the input. */
static inline Bytes take_text(Bytes *input) {
    Bytes text = bytes_slice(*input, 0, bytes_find(*input, BYTES("\0")));
    *input = bytes_from(*input, text.size + 1);
    return text;
}

/* From JSON, a NUL and binary data: mutation could not keep a GLB's own sizes right. */
static inline Bytes assemble_glb(Bytes input) {
    Bytes json = take_text(&input);
    return write_glb(json, input);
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
    writers_release();
}
