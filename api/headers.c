/* The response headers of a render and a pick. */
#include <assert.h>
#include <ctype.h>
#include <inttypes.h>
#include <string.h>

#include "api/json_writer.h"
#include "api/results.h"

enum {
    MAX_GUID_BYTES = 100,
    MAX_GUID_LIST = 2048 - 3 * MAX_GUID_BYTES - 2
};

const char results_header_names[] =
    "X-Camera, X-Sectors-Total, X-Sectors-Drawn, X-Sectors-Highlighted, X-Triangles-Drawn, X-Image-Width, "
    "X-Image-Height, X-Depth-Range, X-Unmatched-Guids, X-Unmatched-Count";

static void add(Headers *headers, const char *name, const char *value) {
    assert(headers->count < MAX_HEADERS && strstr(results_header_names, name));
    headers->items[headers->count++] = (Header){name, value};
}

static void add_count(Headers *headers, const char *name, uint64_t count, Arena *arena) {
    add(headers, name, arena_printf(arena, "%" PRIu64, count));
}

/* Frees `text`. */
static void add_buffer(Headers *headers, const char *name, Buffer *text, Arena *arena) {
    add(headers, name, arena_copy(arena, text->bytes, text->size + 1));
    buffer_free(text);
}

/* The GUIDs come from the request, so all but the characters of a real one are percent-encoded. */
static void write_guids(Buffer *list, const Report *report) {
    for (size_t i = 0; i < report->unmatched_guid_count && list->size <= MAX_GUID_LIST; i++) {
        const char *guid = report->unmatched_guids[i];
        buffer_append_text(list, i ? ", " : "");
        for (size_t at = 0; guid[at] && at < MAX_GUID_BYTES; at++) {
            unsigned char byte = (unsigned char)guid[at];
            bool is_plain = (byte < 0x80 && isalnum(byte)) || strchr("_$-.", byte);
            buffer_printf(list, is_plain ? "%c" : "%%%02X", byte);
        }
    }
}

static Headers report_headers(const Report *report, Arena *arena) {
    Headers headers = {0};
    Buffer text = {0};
    results_write_camera(&text, &report->camera);
    add_buffer(&headers, "X-Camera", &text, arena);
    if (report->unmatched_guid_count > 0) {
        write_guids(&text, report);
        add_buffer(&headers, "X-Unmatched-Guids", &text, arena);
        add_count(&headers, "X-Unmatched-Count", report->unmatched_guid_count, arena);
    }
    return headers;
}

Headers results_pick_headers(const Hits *hits, Arena *arena) {
    return report_headers(&hits->report, arena);
}

Headers results_picture_headers(const View *view, const Picture *picture, Arena *arena) {
    const Report *report = &picture->report;
    Headers headers = report_headers(report, arena);
    add_count(&headers, "X-Sectors-Total", report->sectors_total, arena);
    add_count(&headers, "X-Sectors-Drawn", report->sectors_drawn, arena);
    add_count(&headers, "X-Sectors-Highlighted", report->sectors_highlighted, arena);
    add_count(&headers, "X-Triangles-Drawn", report->triangles_drawn, arena);
    add_count(&headers, "X-Image-Width", (uint64_t)picture->width, arena);
    add_count(&headers, "X-Image-Height", (uint64_t)picture->height, arena);
    if (view->output == OUTPUT_DEPTH && view->format == FORMAT_PNG) {
        Buffer range = {0};
        json_write_number(&range, picture->depth_near);
        buffer_append_text(&range, ", ");
        json_write_number(&range, picture->depth_far);
        add_buffer(&headers, "X-Depth-Range", &range, arena);
    }
    return headers;
}

void results_write_timing(Buffer *text, RequestKind kind, const Report *report) {
    for (Phase phase = 0; phase < PHASE_COUNT; phase++)
        if (phase == PHASE_RESOLVE || (phase == PHASE_PICK) == (kind == REQUEST_PICK))
            buffer_printf(text, "%s%s;dur=%.3f", phase == PHASE_RESOLVE ? "" : ", ", phase_name(phase),
                          report->milliseconds[phase]);
}

const char *results_content_type(Format format) {
    static const char *const types[] = {[FORMAT_PNG] = "image/png",
                                        [FORMAT_JPEG] = "image/jpeg",
                                        [FORMAT_WEBP] = "image/webp",
                                        [FORMAT_RAW] = "application/octet-stream"};
    return types[format];
}
