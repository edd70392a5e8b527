#include "server/regression/report/report.h"

#include <string.h>
#include <unistd.h>

#include "api/json_writer.h"
#include "scene/base/file.h"
#include "scene/base/utf8.h"

enum {
    TERMINAL_CULPRITS = 8,
    JUNIT_CULPRITS = 100
};

size_t verdicts_count(const Verdicts *verdicts, VerdictStatus status) {
    size_t count = 0;
    for (size_t i = 0; i < verdicts->list.count; i++)
        count += verdicts->list.items[i].status == status;
    return count;
}

void verdicts_sum_up(const Verdicts *verdicts, Buffer *text) {
    static const char *const words[] = {"passed", "updated", "failed", "without a baseline",
                                        "could not be checked"};
    buffer_printf(text, "%zu view%s", verdicts->list.count, verdicts->list.count == 1 ? "" : "s");
    const char *separator = ":";
    for (VerdictStatus status = 0; status < VERDICT_STATUS_COUNT; status++)
        if (verdicts_count(verdicts, status) > 0) {
            buffer_printf(text, "%s %zu %s", separator, verdicts_count(verdicts, status), words[status]);
            separator = ",";
        }
}

/* The length of the character that starts `text`, or 0 for a control character or one that is not Unicode. */
static size_t printable_length(const char *text) {
    size_t length = utf8_character_length(text, strnlen(text, 4));
    const uint8_t *bytes = (const uint8_t *)text;
    bool is_control =
        bytes[0] < ' ' || bytes[0] == 0x7f || (length == 2 && bytes[0] == 0xc2 && bytes[1] < 0xa0);
    bool is_void = length == 3 && bytes[0] == 0xef && bytes[1] == 0xbf && bytes[2] >= 0xbe;
    return is_control || is_void ? 0 : length;
}

/* So that a name can neither start a line nor steer the terminal. */
static void write_plain_text(Buffer *out, const char *text) {
    for (size_t length = 0; *text; text += MAX(length, 1)) {
        length = printable_length(text);
        buffer_append(out, length ? text : "?", MAX(length, 1));
    }
}

void markup_write_text(Buffer *markup, const char *text) {
    for (size_t length = 0; *text; text += MAX(length, 1)) {
        length = printable_length(text);
        const char *entity = *text == '<' ? "&lt;" : *text == '>' ? "&gt;" : *text == '&' ? "&amp;" : NULL;
        if (entity)
            buffer_append_text(markup, entity);
        else if (strchr("\"'\n", *text))
            buffer_printf(markup, "&#%d;", *text);
        else
            buffer_append(markup, length ? text : "?", MAX(length, 1));
    }
}

void verdict_explain(const Verdict *verdict, size_t most, Buffer *text) {
    for (size_t i = 0; i < MIN(verdict->culprits.count, most); i++) {
        const Culprit *culprit = &verdict->culprits.items[i];
        buffer_printf(text, "  %-10s %7zu px  ", change_name(culprit->kind), culprit->pixels);
        write_plain_text(text, culprit->name);
        if (culprit->layer > 0)
            buffer_printf(text, " (layer %u)", culprit->layer);
        buffer_append_text(text, "\n");
    }
    if (verdict->culprits.count > most)
        buffer_printf(text, "  and %zu more\n", verdict->culprits.count - most);
    for (size_t i = 0; i < verdict->notes.count; i++) {
        buffer_append_text(text, "  ");
        write_plain_text(text, verdict->notes.items[i]);
        buffer_append_text(text, "\n");
    }
}

void report_print(const Verdict *verdict, FILE *stream) {
    static const char *const labels[] = {"ok", "ok", "FAIL", "FAIL", "ERROR"};
    Buffer text = {0};
    buffer_printf(&text, "%-5s ", labels[verdict->status]);
    write_plain_text(&text, verdict->view->name);
    buffer_append_text(&text, ": ");
    write_plain_text(&text, verdict->summary);
    buffer_append_text(&text, "\n");
    verdict_explain(verdict, TERMINAL_CULPRITS, &text);
    fputs(text.bytes, stream);
    fflush(stream);
    buffer_free(&text);
}

static void write_json_view(const Verdict *verdict, Buffer *json) {
    buffer_append_text(json, "  {\"name\": ");
    json_write_text(json, verdict->view->name);
    buffer_printf(json,
                  ", \"passed\": %s, \"status\": \"%s\", \"changedPixels\": %zu, \"allowedPixels\": %zu,\n   "
                  "\"message\": ",
                  verdict_is_good(verdict) ? "true" : "false", verdict_status_name(verdict->status),
                  verdict->changed_pixels, verdict->allowed_pixels);
    json_write_text(json, verdict->summary);
    buffer_append_text(json, ", \"notes\": [");
    for (size_t i = 0; i < verdict->notes.count; i++) {
        buffer_append_text(json, i ? ", " : "");
        json_write_text(json, verdict->notes.items[i]);
    }
    buffer_append_text(json, "],\n   \"changedParts\": [");
    for (size_t i = 0; i < verdict->culprits.count; i++) {
        const Culprit *culprit = &verdict->culprits.items[i];
        buffer_printf(json, "%s\n    {\"name\": ", i ? "," : "");
        json_write_text(json, culprit->name);
        buffer_printf(json, ", \"change\": \"%s\", \"pixels\": %zu, \"treeIndex\": %u, \"layer\": %u}",
                      change_name(culprit->kind), culprit->pixels, culprit->tree_index, culprit->layer);
    }
    buffer_append_text(json, "]}");
}

static void write_json(const Verdicts *verdicts, Buffer *json) {
    size_t good = verdicts_count(verdicts, VERDICT_PASSED) + verdicts_count(verdicts, VERDICT_UPDATED);
    buffer_printf(json, "{\"passed\": %s, \"views\": [\n", good == verdicts->list.count ? "true" : "false");
    for (size_t i = 0; i < verdicts->list.count; i++) {
        write_json_view(&verdicts->list.items[i], json);
        buffer_append_text(json, i + 1 < verdicts->list.count ? ",\n" : "\n");
    }
    buffer_append_text(json, "]}\n");
}

static void write_test_case(const Verdict *verdict, Buffer *xml) {
    buffer_append_text(xml, "    <testcase classname=\"partshot\" name=\"");
    markup_write_text(xml, verdict->view->name);
    buffer_printf(xml, "\" time=\"%.3f\"%s>\n", verdict->seconds, verdict_is_good(verdict) ? "/" : "");
    if (verdict_is_good(verdict))
        return;
    const char *element = verdict->status == VERDICT_ERROR ? "error" : "failure";
    buffer_printf(xml, "      <%s type=\"%s\" message=\"", element, verdict_status_name(verdict->status));
    markup_write_text(xml, verdict->summary);
    buffer_append_text(xml, "\">");
    Buffer details = {0};
    buffer_printf(&details, "%s\n", verdict->summary);
    verdict_explain(verdict, JUNIT_CULPRITS, &details);
    markup_write_text(xml, details.bytes);
    buffer_free(&details);
    buffer_printf(xml, "</%s>\n    </testcase>\n", element);
}

static void write_junit(const Verdicts *verdicts, Buffer *xml) {
    double seconds = 0;
    for (size_t i = 0; i < verdicts->list.count; i++)
        seconds += verdicts->list.items[i].seconds;
    Buffer counts = {0};
    buffer_printf(&counts, "tests=\"%zu\" failures=\"%zu\" errors=\"%zu\" time=\"%.3f\"",
                  verdicts->list.count,
                  verdicts_count(verdicts, VERDICT_FAILED) + verdicts_count(verdicts, VERDICT_MISSING),
                  verdicts_count(verdicts, VERDICT_ERROR), seconds);
    buffer_printf(xml, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites %s>\n  <testsuite name=\"",
                  counts.bytes);
    markup_write_text(xml, verdicts->suite->path);
    buffer_printf(xml, "\" %s>\n", counts.bytes);
    for (size_t i = 0; i < verdicts->list.count; i++)
        write_test_case(&verdicts->list.items[i], xml);
    buffer_append_text(xml, "  </testsuite>\n</testsuites>\n");
    buffer_free(&counts);
}

/* Empty contents remove what an earlier run left. */
static bool write_into(const char *folder, const char *name, const char *suffix, const Buffer *contents,
                       Error *error) {
    Buffer path = {0};
    buffer_printf(&path, "%s/%s%s", folder, name, suffix);
    if (contents->size == 0)
        unlink(path.bytes);
    bool ok = contents->size == 0 || file_write(path.bytes, contents->bytes, contents->size, error);
    buffer_free(&path);
    return ok;
}

bool report_write(const Verdicts *verdicts, const char *folder, Error *error) {
    static const struct {
        const char *name;
        void (*write)(const Verdicts *verdicts, Buffer *contents);
    } files[] = {{"report.json", write_json}, {"junit.xml", write_junit}, {"index.html", report_write_html}};
    bool ok = true;
    for (size_t i = 0; ok && i < COUNT_OF(files); i++) {
        Buffer contents = {0};
        files[i].write(verdicts, &contents);
        ok = write_into(folder, files[i].name, "", &contents, error);
        buffer_free(&contents);
    }
    for (size_t i = 0; ok && i < verdicts->list.count; i++) {
        const Verdict *verdict = &verdicts->list.items[i];
        ok = write_into(folder, verdict->view->file_stem, ".after.png", &verdict->after, error) &&
             write_into(folder, verdict->view->file_stem, ".diff.png", &verdict->difference, error);
    }
    return ok;
}
