/* Anything else that may be uploaded: containers, 3MF, and the text that is prepared for Assimp. */
#include "tests/fuzz/harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Bytes input = {data, size};
    /* Mutation cannot keep a zip's checksums right, so a 3MF part is zipped afterwards. */
    if (bytes_start_with(input, BYTES("<model")))
        input = write_zip(FILES({"3D/3dmodel.model", input}), false);
    fuzz_load(input);

    return 0;
}
