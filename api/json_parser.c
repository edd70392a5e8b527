#include "api/json_parser.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

#include "scene/base/buffer.h"
#include "scene/base/memory.h"
#include "scene/import/text.h"

enum {
    LONGEST_PLAIN_LIST = 16, /* a matrix */
    MAX_INDEX_DIGITS = 9,
    MAX_MEMBERS = 256,      /* of an object, which is searched from its start for each key */
    VALUES_PER_SEARCH = 32, /* room for the rest of a request, beside its selections */
    EXCERPT_BYTES = 24
};

/* Stands for the first comma of a folded list. Valid UTF-8 never holds this byte, so no string can. */
#define FOLD_MARK '\xff'
#define WHITESPACE " \t\r\n"

typedef struct Parser {
    char *text;
    size_t size;
    const char *field;
    const RequestLimits *limits;
    bool has_folds;
    Error *error;
} Parser;

static bool fail_at(const Parser *parser, const char *place, const char *cause) {
    size_t line = 1, column = 1;
    for (const char *at = parser->text; at < place; at++) {
        line += *at == '\n';
        column = *at == '\n' ? 1 : column + ((*at & 0xc0) != 0x80);
    }
    int excerpt = (int)MIN(strcspn(place, "\r\n"), EXCERPT_BYTES);
    return error_set_field(parser->error, ERROR_INVALID_JSON, parser->field,
                           "%s is not valid JSON at line %zu, column %zu%s%.*s%s: %s",
                           parser->field ? parser->field : "the request", line, column,
                           excerpt ? " (near `" : "", excerpt, place, excerpt ? "`)" : "", cause);
}

static char *skip_whitespace(char *at) {
    while (*at == ' ' || *at == '\n' || *at == '\r' || *at == '\t')
        at++;
    return at;
}

/* Turns a long list of plain integers into a marked string of the same length. Returns its last byte, or
 * NULL for any other value. */
static char *fold_list(char *open) {
    if (*open != '[')
        return NULL;
    char *at = open;
    size_t count = 0;
    do {
        const char *digits = at = skip_whitespace(at + 1);
        while (*at >= '0' && *at <= '9')
            at++;
        if (at == digits || at - digits > MAX_INDEX_DIGITS)
            return NULL;
        at = skip_whitespace(at);
        count++;
    } while (*at == ',');
    if (*at != ']' || count <= LONGEST_PLAIN_LIST)
        return NULL;
    *strchr(open, ',') = FOLD_MARK;
    *open = *at = '"';
    return at;
}

static void unfold_lists(cJSON *json) {
    char *mark = cJSON_IsString(json) ? strchr(json->valuestring, FOLD_MARK) : NULL;
    if (mark) {
        *mark = ',';
        json->type = cJSON_Raw;
    }
    for (cJSON *child = json->child; child; child = child->next)
        unfold_lists(child);
}

static bool has_huge_object(const cJSON *json) {
    size_t count = 0;
    for (const cJSON *child = json->child; child; child = child->next, count++)
        if (child->child && has_huge_object(child))
            return true;
    return count > MAX_MEMBERS && cJSON_IsObject(json);
}

/* Returns the string's last byte, or NULL after finding a NUL, at which cJSON would cut it short. */
static char *scan_string(const Parser *parser, char *open) {
    char *at = open + 1;
    for (; *at && *at != '"'; at++) {
        if (strncmp(at, "\\u0000", 6) == 0) {
            fail_at(parser, at, "text cannot hold a NUL character");
            return NULL;
        }
        at += *at == '\\' && at[1];
    }
    return *at ? at : at - 1;
}

/* Refuses what would cost too much as a tree, and folds long lists. */
static bool scan(Parser *parser) {
    const RequestLimits *limits = parser->limits;
    uint64_t depth = 0, values = 0;
    for (char *at = parser->text; *at; at++) {
        char *folded = *at == ':' ? fold_list(skip_whitespace(at + 1)) : NULL;
        if (folded) {
            parser->has_folds = true;
            at = folded;
        } else if (*at == '"') {
            at = scan_string(parser, at);
            if (!at)
                return false;
        } else if (*at == '[' || *at == '{') {
            values++;
            if (++depth > limits->json_depth)
                return error_set_field(parser->error, ERROR_INVALID_JSON, parser->field,
                                       "the JSON is nested too deeply: the depth limit is %" PRIu64
                                       " (--max-json-depth)",
                                       limits->json_depth);
        } else {
            depth -= depth > 0 && (*at == ']' || *at == '}');
            values += *at == ',';
        }
    }
    if (values > limits->selections + VALUES_PER_SEARCH * limits->searches)
        return error_set_field(parser->error, ERROR_LIMIT_EXCEEDED, parser->field,
                               "the JSON holds %" PRIu64 " values, too many for the limit of %" PRIu64
                               " selected items (--max-selections); write runs of indices as ranges",
                               values, limits->selections);
    return true;
}

static bool starts_with(const char *text, const char *start) {
    return strncmp(text, start, strlen(start)) == 0;
}

/* cJSON tells only roughly where it stopped: at the fault, or a byte past it where it expected a key. */
static bool explain_syntax(const Parser *parser, const char *stop) {
    const char *first = skip_whitespace(parser->text);
    if (isalpha((unsigned char)*first) && strchr(first, '='))
        return fail_at(parser, first,
                       "send a JSON object such as {\"width\": 800}, or put fields in the URL");
    const char *before = stop > parser->text ? stop - 1 : stop;
    if (*stop == '\'' || *before == '\'')
        return fail_at(parser, *before == '\'' ? before : stop, "keys and text take double quotes");
    if (*stop == '/' || *before == '/')
        return fail_at(parser, *before == '/' ? before : stop, "JSON has no comments");
    if (*stop == '\\')
        return fail_at(parser, stop, "write a backslash twice, and save the text as UTF-8");
    if (starts_with(stop, "NaN") || starts_with(stop, "Infinity") || starts_with(stop, "-Infinity"))
        return fail_at(parser, stop, "numbers must be finite");
    if (starts_with(stop, "True") || starts_with(stop, "False") || starts_with(stop, "None"))
        return fail_at(parser, stop, "write true, false and null in lower case");
    for (const char *close = before; close <= stop; close++) {
        const char *last = close;
        while (last > parser->text && strchr(WHITESPACE, last[-1]))
            last--;
        if ((*close == '}' || *close == ']') && last > parser->text && last[-1] == ',')
            return fail_at(parser, last - 1, "remove the comma before the closing bracket");
    }
    if (!stop[strspn(stop, WHITESPACE)])
        return fail_at(parser, stop, "it ends too early; close every quote and bracket");
    return fail_at(parser, stop, "check the quotes, commas and brackets there");
}

static bool check_tree(const Parser *parser, const cJSON *json, const char *rest) {
    rest += strspn(rest, WHITESPACE);
    if (*rest)
        return fail_at(parser, rest, "something follows the end of the value; remove it");
    return !has_huge_object(json) ||
           error_set_field(parser->error, ERROR_INVALID_JSON, parser->field,
                           "the JSON has an object of more than %d keys, which nothing takes; use a list",
                           MAX_MEMBERS);
}

static cJSON *parse_text(Parser *parser) {
    size_t length = strlen(parser->text);
    if (length < parser->size) {
        fail_at(parser, parser->text + length, "it holds a NUL byte");
        return NULL;
    }
    if (!*skip_whitespace(parser->text))
        return cJSON_CreateObject();
    if (!scan(parser))
        return NULL;
    const char *stop = parser->text;
    cJSON *json = cJSON_ParseWithLengthOpts(parser->text, parser->size + 1, &stop, false);
    if (!json) {
        explain_syntax(parser, stop);
        return NULL;
    }

    if (!check_tree(parser, json, stop)) {
        cJSON_Delete(json);
        return NULL;
    }
    if (parser->has_folds)
        unfold_lists(json);
    return json;
}

cJSON *json_parse_strict(const char *bytes, size_t size, const char *field, const RequestLimits *limits,
                         Error *error) {
    Buffer text = {0};
    Arena scratch = {0};
    Bytes decoded = text_decode((Bytes){(const uint8_t *)(size ? bytes : ""), size}, &scratch);
    buffer_append(&text, decoded.data, decoded.size);
    arena_free(&scratch);
    Parser parser = {.text = text.bytes, .size = text.size, .field = field, .limits = limits, .error = error};
    cJSON *json = parse_text(&parser);
    buffer_free(&text);
    return json;
}
