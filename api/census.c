#include "api/census.h"

#include "api/json_writer.h"
#include "api/results.h"
#include "scene/base/memory.h"

enum {
    MAX_DECIMALS = 30
};

/* With just the digits that resolve a quarter of the grain, since a baseline keeps them. */
static void write_measures(Buffer *json, const Marks *marks) {
    int decimals = (int)CLAMP(ceil(-log10(marks->grain / 2)), 0, MAX_DECIMALS);
    buffer_printf(json, ",\"grain\":%.2g,\"measures\":[", marks->grain);
    for (int i = 0; i < MEASURE_COUNT; i++)
        buffer_printf(json, "%s%.*f", i ? "," : "", decimals,
                      isfinite(marks->measures[i]) ? marks->measures[i] : 0);
    buffer_append_text(json, "]");
}

static void write_part(Buffer *json, const View *view, const CensusPart *listed) {
    const Marks *marks = &listed->marks;
    buffer_append_text(json, "{");
    results_write_identity(json, view->layers[listed->part.layer].scene, listed->part.node);
    buffer_printf(json, ",\"layer\":%u,\"sheer\":%s,\"look\":%u,\"mesh\":%u,\"rect\":[%d,%d,%d,%d]",
                  listed->part.layer, marks->sheer ? "true" : "false", marks->look, marks->mesh,
                  marks->rect.x, marks->rect.y, marks->rect.width, marks->rect.height);
    write_measures(json, marks);
    buffer_append_text(json, "}");
}

static int compare_tags(const void *left, const void *right) {
    return (*(const uint32_t *)left > *(const uint32_t *)right) -
           (*(const uint32_t *)left < *(const uint32_t *)right);
}

static void write_outside(Buffer *json, const View *view, const Census *census) {
    uint32_t *tags = memory_resize(NULL, census->outside_count, sizeof *tags);
    Buffer path = {0};
    for (size_t i = 0; i < census->outside_count; i++) {
        Part part = census->outside[i];
        path.size = 0;
        node_path_write(&path, view->layers[part.layer].scene, part.node);
        tags[i] = part_path_tag(part.layer, path.bytes, path.size);
    }
    qsort(tags, census->outside_count, sizeof *tags, compare_tags);
    for (size_t i = 0; i < census->outside_count; i++)
        buffer_printf(json, "%s%u", i ? "," : "", tags[i]);
    buffer_free(&path);
    free(tags);
}

static void write_runs(Buffer *json, const Census *census) {
    size_t count = (size_t)census->width * (size_t)census->height;
    for (size_t start = 0, end = 0; start < count; start = end) {
        while (end < count && census->pixels[end] == census->pixels[start])
            end++;
        buffer_printf(json, "%s%u,%zu", start ? "," : "", census->pixels[start], end - start);
    }
}

void results_write_census(Buffer *json, const View *view, const Census *census, const EngineInfo *engine) {
    buffer_printf(json, "{\"mapVersion\":%d,\"version\":\"%s\",\"glRenderer\":", PART_MAP_VERSION,
                  PARTSHOT_VERSION);
    json_write_text(json, engine->gl_renderer);
    buffer_append_text(json, ",\"glVersion\":");
    json_write_text(json, engine->gl_version);
    buffer_printf(json, ",\"width\":%d,\"height\":%d,\"cameras\":[", census->width, census->height);
    for (size_t i = 0; i < census->camera_count; i++) {
        buffer_append_text(json, i ? "," : "");
        results_write_camera(json, &census->cameras[i]);
    }
    buffer_append_text(json, "],\"parts\":[");
    for (size_t i = 0; i < census->part_count; i++) {
        buffer_append_text(json, i ? "," : "");
        write_part(json, view, &census->parts[i]);
    }
    buffer_append_text(json, "],\"outside\":[");
    write_outside(json, view, census);
    buffer_append_text(json, "],\"runs\":[");
    write_runs(json, census);
    buffer_append_text(json, "]}");
}
