/* A Reveal model: its scene.json, a NUL, and its sector 0.glb. */
#include "scene/base/buffer.h"
#include "tests/fuzz/harness.h"

static void add_part(Buffer *form, const char *name, Bytes bytes) {
    buffer_printf(form, "--boundary\r\nContent-Disposition: form-data; filename=%s\r\n\r\n", name);
    buffer_append(form, bytes.data, bytes.size);
    buffer_append_text(form, "\r\n");
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Bytes input = {data, size};
    size_t scene_size = bytes_find(input, BYTES("\0"));
    Buffer form = {0};
    add_part(&form, "scene.json", bytes_slice(input, 0, scene_size));
    add_part(&form, "0.glb", bytes_from(input, scene_size + 1));
    buffer_append_text(&form, "--boundary--");
    fuzz_load((Bytes){(uint8_t *)form.bytes, form.size});
    buffer_free(&form);
    return 0;
}
