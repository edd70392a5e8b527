/* The parts of a GLB. Whole files go through fuzz_upload.c. */
#include "tests/fuzz/harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    fuzz_load(assemble_glb((Bytes){data, size}));
    return 0;
}
