/* glTF and GLB. */
#include "scene/import/format.h"
#include "tests/fuzz/harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (format_detect((Bytes){data, size}, "")->kind == FORMAT_GLTF)
        fuzz_load((Bytes){data, size});
    return 0;
}
