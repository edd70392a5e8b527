#include "render/geometry/residency.h"

enum {
    BYTES_A_PRIMITIVE = 32,
    READ_AROUND = 16 << 10 /* an item's share of the pages that the kernel maps round those touched */
};

void residency_note(Residency *residency, const Stage *stage, const Draw *draws, size_t count) {
    size_t whole = 0;
    for (size_t i = 0; i < stage->layer_count; i++)
        whole += stage->layers[i].scene->geometry_size;
    if (whole <= residency->budget)
        return;
    size_t bytes = 0;
    for (size_t i = 0; i < count; i++)
        bytes += (size_t)draws[i].primitives * BYTES_A_PRIMITIVE + READ_AROUND;
    if (atomic_fetch_add(&residency->bytes_read, bytes) + bytes < residency->budget)
        return;
    atomic_store(&residency->bytes_read, 0);
    for (size_t i = 0; i < stage->layer_count; i++)
        scene_evict_geometry(stage->layers[i].scene);
}
