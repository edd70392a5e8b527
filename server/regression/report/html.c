/* The report as one page that needs no other file. Each picture is embedded once, and shown through SVG, so
 * that outlines lie over it and the page can zoom in on a part. */
#include <nettle/base64.h>
#include <nettle/sha2.h>

#include "scene/base/asset.h"
#include "server/regression/report/report.h"

enum {
    MAX_LISTED = 500,
    SMALL_PART = 24 /* pixels across, below which a ring helps to find it */
};

static void write_base64(Buffer *html, const void *bytes, size_t size) {
    base64_encode_raw(buffer_extend(html, BASE64_ENCODE_RAW_LENGTH(size)), size, bytes);
}

static void write_element(Buffer *html, const char *name, const char *attributes, const char *text) {
    buffer_printf(html, "<%s%s>", name, attributes);
    markup_write_text(html, text);
    buffer_printf(html, "</%s>", name);
}

static void write_image(Buffer *html, const char *kind, size_t view, const Buffer *png, const int size[2]) {
    if (png->size == 0)
        return;
    buffer_printf(html, "<image id=\"%s-%zu\" width=\"%d\" height=\"%d\" href=\"data:image/png;base64,", kind,
                  view, size[0], size[1]);
    write_base64(html, png->bytes, png->size);
    buffer_append_text(html, "\"/>\n");
}

static void write_outlines(Buffer *html, const Verdict *verdict, int side) {
    for (size_t i = 0; i < verdict->culprits.count; i++) {
        const Culprit *culprit = &verdict->culprits.items[i];
        if (!culprit->outlines[side])
            continue;
        Rect rect = culprit->rect;
        buffer_printf(html, "<g class=\"outline %s\" data-part=\"%zu\"><path d=\"%s\"/>",
                      change_name(culprit->kind), i, culprit->outlines[side]);
        if (MAX(rect.width, rect.height) < SMALL_PART)
            buffer_printf(html, "<circle cx=\"%d\" cy=\"%d\" r=\"%d\"/>", rect.x + rect.width / 2,
                          rect.y + rect.height / 2, SMALL_PART);
        buffer_append_text(html, "</g>");
    }
}

/* `outlined` is BEFORE or AFTER, or -1 for no outlines. */
static void write_picture(Buffer *html, const Verdict *verdict, const char *kind, size_t view, int outlined) {
    buffer_printf(html,
                  "<svg class=\"picture %s\" role=\"img\" aria-label=\"%s\" viewBox=\"0 0 %d %d\"><use "
                  "href=\"#%s-%zu\"/>",
                  kind, kind, verdict->width, verdict->height, kind, view);
    if (outlined >= 0)
        write_outlines(html, verdict, outlined);
    buffer_append_text(html, "</svg>");
}

static void write_figure(Buffer *html, const Verdict *verdict, const char *kind, const char *caption,
                         size_t view, int outlined) {
    buffer_printf(html, "<figure><figcaption>%s</figcaption>", caption);
    write_picture(html, verdict, kind, view, outlined);
    buffer_append_text(html, "</figure>\n");
}

static void write_figures(Buffer *html, const Verdict *verdict, size_t view) {
    buffer_append_text(html, "<svg class=\"store\" aria-hidden=\"true\"><defs>\n");
    write_image(html, "before", view, &verdict->before, verdict->sizes[BEFORE]);
    write_image(html, "after", view, &verdict->after, verdict->sizes[AFTER]);
    write_image(html, "difference", view, &verdict->difference, (int[]){verdict->width, verdict->height});
    buffer_append_text(html, "</defs></svg>\n<div class=\"figures\">\n");
    if (verdict->before.size > 0)
        write_figure(html, verdict, "before", "Before", view, BEFORE);
    write_figure(html, verdict, "after", "After", view, AFTER);
    if (verdict->before.size > 0) {
        buffer_append_text(html, "<figure><figcaption>Slider: before on the left, after on the "
                                 "right</figcaption><div class=\"slider\">");
        write_picture(html, verdict, "before", view, -1);
        write_picture(html, verdict, "after", view, -1);
        buffer_append_text(html, "<input type=\"range\" max=\"100\" step=\"0.5\" value=\"50\" "
                                 "aria-label=\"Before and after\"></div></figure>\n");
        write_figure(html, verdict, "difference",
                     "Difference: changes in red, antialiasing in yellow, ignored parts in blue", view, -1);
    }
    buffer_append_text(html, "</div>\n");
}

static void write_culprits(Buffer *html, const Verdict *verdict) {
    buffer_append_text(html, "<ol class=\"parts\">\n");
    for (size_t i = 0; i < MIN(verdict->culprits.count, MAX_LISTED); i++) {
        const Culprit *culprit = &verdict->culprits.items[i];
        Rect rect = culprit->rect;
        const char *change = change_name(culprit->kind);
        buffer_printf(html,
                      "<li><button class=\"%s\" aria-pressed=\"false\" title=\"Zoom in on tree index %u of "
                      "layer %u\" data-part=\"%zu\" "
                      "data-rect=\"%d %d %d %d\"><span class=\"tag\">%s</span>",
                      change, culprit->tree_index, culprit->layer, i, rect.x, rect.y, rect.width, rect.height,
                      change);
        write_element(html, "span", " class=\"name\"", culprit->name);
        buffer_printf(html, "<span class=\"pixels\">%zu px</span></button></li>\n", culprit->pixels);
    }
    if (verdict->culprits.count > MAX_LISTED)
        buffer_printf(html, "<li>and %zu more, which report.json lists</li>\n",
                      verdict->culprits.count - MAX_LISTED);
    buffer_append_text(html, "</ol>\n");
}

static void write_view(Buffer *html, const Verdict *verdict, size_t view) {
    const char *status = verdict_status_name(verdict->status);
    buffer_printf(html, "<section class=\"%s\"><header><span class=\"tag\">%s</span>", status, status);
    write_element(html, "h2", "", verdict->view->name);
    write_element(html, "p", "", verdict->summary);
    buffer_append_text(html, "</header>\n");
    for (size_t i = 0; i < verdict->notes.count; i++)
        write_element(html, "p", " class=\"note\"", verdict->notes.items[i]);
    if (verdict->culprits.count > 0)
        write_culprits(html, verdict);
    if (verdict->after.size > 0)
        write_figures(html, verdict, view);
    buffer_append_text(html, "</section>\n");
}

/* The policy lets only the page's own script run, and lets it load nothing. */
static void write_policy(Buffer *html, const Asset *script) {
    struct sha256_ctx hash;
    uint8_t digest[SHA256_DIGEST_SIZE];
    sha256_init(&hash);
    sha256_update(&hash, script->size, (const uint8_t *)script->bytes);
    sha256_digest(&hash, sizeof digest, digest);
    buffer_append_text(
        html, "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; img-src data:; "
              "style-src 'unsafe-inline'; script-src 'sha256-");
    write_base64(html, digest, sizeof digest);
    buffer_append_text(html, "'\">\n");
}

void report_write_html(const Verdicts *verdicts, Buffer *html) {
    const Asset *script = asset_find(server_assets, "server/regression/report/page.js");
    Buffer summary = {0};
    verdicts_sum_up(verdicts, &summary);
    buffer_append_text(html, "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n"
                             "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n");
    write_policy(html, script);
    buffer_printf(html, "<title>partshot check: %s</title>\n<style>%s</style>\n<header><h1>%s</h1>",
                  summary.bytes, asset_find(server_assets, "server/regression/report/page.css")->bytes,
                  summary.bytes);
    write_element(html, "p", "", verdicts->suite->path);
    buffer_append_text(html, "</header>\n<main>\n");
    for (int good = false; good <= true; good++)
        for (size_t i = 0; i < verdicts->list.count; i++)
            if (verdict_is_good(&verdicts->list.items[i]) == good)
                write_view(html, &verdicts->list.items[i], i);
    buffer_printf(html, "</main>\n<script type=\"module\">%s</script>\n</html>\n", script->bytes);
    buffer_free(&summary);
}
