#include "server/regression/outline.h"

#include "render/region.h"

typedef struct Tracing {
    const PartMap *map;
    uint32_t number; /* of the part, among the pixels */
    Buffer path;
} Tracing;

/* `at` is x and y, or the other way round. */
static bool is_inside(const Tracing *tracing, bool upright, int along, int across) {
    int x = upright ? across : along;
    int y = upright ? along : across;
    const PartMap *map = tracing->map;
    return x >= 0 && y >= 0 && x < map->width && y < map->height &&
           map->pixels[sample_index(map->width, x, y)] == tracing->number;
}

/* Adds the level borders within a rectangle, or the upright ones, for which its x and y are exchanged. */
static void trace_borders(Tracing *tracing, bool upright, Rect rect) {
    for (int across = rect.y; across <= rect.y + rect.height; across++)
        for (int along = rect.x, length = 0; along <= rect.x + rect.width; along++) {
            if (along < rect.x + rect.width && is_inside(tracing, upright, along, across) !=
                                                   is_inside(tracing, upright, along, across - 1)) {
                length++;
            } else if (length > 0) {
                int start = along - length;
                buffer_printf(&tracing->path, "M%d %d%c%d", upright ? across : start,
                              upright ? start : across, upright ? 'v' : 'h', length);
                length = 0;
            }
        }
}

const char *outline_trace(const PartMap *map, uint32_t part, Arena *arena) {
    Tracing tracing = {map, .number = part + 1};
    Rect rect = map->parts[part].marks.rect;
    trace_borders(&tracing, false, rect);
    trace_borders(&tracing, true, (Rect){rect.y, rect.x, rect.height, rect.width});
    if (tracing.path.size == 0)
        buffer_printf(&tracing.path, "M%d %dh%dv%dh%dz", rect.x, rect.y, rect.width, rect.height,
                      -rect.width);
    const char *path = arena_copy(arena, tracing.path.bytes, tracing.path.size + 1);
    buffer_free(&tracing.path);
    return path;
}
