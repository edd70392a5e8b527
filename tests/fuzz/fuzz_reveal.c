/* A Reveal model: its scene.json, a NUL, and the parts of its sector 0.glb. */
#include "tests/fuzz/harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Bytes input = {data, size};
    Bytes scene = take_text(&input);
    fuzz_load(write_form(FILES({"scene.json", scene}, {"0.glb", assemble_glb(input)})));
    return 0;
}
