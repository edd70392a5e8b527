#include "scene/import/json.h"

#include "scene/base/memory.h"
#include "scene/import/text.h"

typedef struct Parser {
    Bytes text;
    size_t at;
    const JsonStream *stream;
    bool refused; /* by the stream, and not for its syntax */
} Parser;

static void skip_space(Parser *parser) {
    while (parser->at < parser->text.size && parser->text.data[parser->at] <= ' ')
        parser->at++;
}

static bool accept(Parser *parser, uint8_t mark) {
    skip_space(parser);
    bool found = parser->at < parser->text.size && parser->text.data[parser->at] == mark;
    parser->at += found;
    return found;
}

static cJSON *parse_value(Parser *parser) {
    const char *start = (const char *)parser->text.data + parser->at;
    const char *end = start;
    cJSON *value = cJSON_ParseWithLengthOpts(start, parser->text.size - parser->at, &end, false);
    parser->at += (size_t)(end - start);
    return value;
}

static bool stream_elements(Parser *parser) {
    if (accept(parser, ']'))
        return true;
    do {
        cJSON *element = parse_value(parser);
        if (!element)
            return false;
        parser->refused = !parser->stream->take(parser->stream->context, element);
        cJSON_Delete(element);
    } while (!parser->refused && accept(parser, ','));
    return !parser->refused && accept(parser, ']');
}

static bool parse_member(Parser *parser, cJSON *object) {
    cJSON *key = parse_value(parser);
    bool ok = cJSON_IsString(key) && accept(parser, ':');
    if (ok && parser->stream && strcmp(key->valuestring, parser->stream->key) == 0 && accept(parser, '['))
        ok = stream_elements(parser);
    else if (ok)
        ok = cJSON_AddItemToObject(object, key->valuestring, parse_value(parser));
    cJSON_Delete(key);
    return ok;
}

static bool parse_members(Parser *parser, cJSON *object) {
    if (!accept(parser, '{'))
        return false;
    if (accept(parser, '}'))
        return true;
    do {
        if (!parse_member(parser, object))
            return false;
    } while (accept(parser, ','));
    return accept(parser, '}');
}

/* Whether the text ends inside a string or a bracket. */
static bool is_cut_short(Bytes text) {
    long depth = 0;
    bool in_string = false;
    for (size_t i = 0; i < text.size; i++) {
        uint8_t mark = text.data[i];
        i += in_string && mark == '\\';
        in_string ^= mark == '"';
        depth += in_string ? 0 : (mark == '{' || mark == '[') - (mark == '}' || mark == ']');
    }
    return in_string || depth > 0;
}

static void explain_syntax(const Parser *parser, Error *error) {
    size_t line = 1;
    size_t line_start = 0;
    for (size_t i = 0; i < parser->at; i++)
        if (parser->text.data[i] == '\n') {
            line++;
            line_start = i + 1;
        }
    error_set(error, ERROR_MALFORMED_MODEL, "its JSON is %s at line %zu, column %zu",
              is_cut_short(parser->text) ? "truncated, or lacks a closing mark," : "not valid", line,
              parser->at - line_start + 1);
}

/* The code unit of the Unicode escape at an offset, or 0. */
static long escaped_unit(Bytes text, size_t offset) {
    Bytes escape = bytes_slice(text, offset, 6);
    char digits[5] = "";
    if (escape.size == 6 && bytes_start_with(escape, BYTES("\\u")))
        memcpy(digits, escape.data + 2, 4);
    return strtol(digits, NULL, 16);
}

/* JSON allows half a surrogate pair, as in a name that was cut short, but cJSON does not. */
static Bytes mend_surrogates(Bytes text, Arena *arena) {
    uint8_t *copy = NULL;
    for (size_t at = 0; (at += bytes_find(bytes_from(text, at), BYTES("\\"))) < text.size; at += 2) {
        long unit = escaped_unit(text, at);
        if (unit >> 10 == 0xd800 >> 10 && escaped_unit(text, at + 6) >> 10 == 0xdc00 >> 10) {
            at += 6;
        } else if (unit >> 11 == 0xd800 >> 11) {
            copy = copy ? copy : arena_copy(arena, text.data, text.size);
            memcpy(copy + at + 2, (uint8_t[]){'f', 'f', 'f', 'd'}, 4);
        }
    }
    return (Bytes){copy ? copy : text.data, text.size};
}

cJSON *json_parse(Bytes text, const JsonStream *stream, Error *error) {
    Arena arena = {0};
    Parser parser = {.text = mend_surrogates(text_decode(text, &arena), &arena), .stream = stream};
    cJSON *object = cJSON_CreateObject();
    bool ok = parse_members(&parser, object);
    skip_space(&parser);
    if (!ok || parser.at < parser.text.size) {
        if (!parser.refused)
            explain_syntax(&parser, error);
        cJSON_Delete(object);
        object = NULL;
    }
    arena_free(&arena);
    return object;
}

JsonList json_list(const cJSON *array, Arena *arena) {
    JsonList list = {0};
    if (!cJSON_IsArray(array))
        return list;
    list.items = ARENA_NEW(arena, const cJSON *, (size_t)cJSON_GetArraySize(array));
    for (const cJSON *item = array->child; item; item = item->next)
        list.items[list.count++] = item;
    return list;
}

const cJSON *json_member(const cJSON *object, const char *key) {
    const cJSON *member = cJSON_IsObject(object) ? cJSON_GetObjectItemCaseSensitive(object, key) : NULL;
    return cJSON_IsNull(member) ? NULL : member;
}

const cJSON *json_extension(const cJSON *object, const char *name) {
    return json_member(json_member(object, "extensions"), name);
}

const char *json_text(const cJSON *object, const char *key) {
    const char *text = cJSON_GetStringValue(json_member(object, key));
    return text && *text ? text : NULL;
}

bool json_text_is(const cJSON *object, const char *key, const char *text) {
    const char *given = json_text(object, key);
    return given && strcmp(given, text) == 0;
}

double json_number(const cJSON *object, const char *key, double fallback) {
    const cJSON *member = json_member(object, key);
    return cJSON_IsNumber(member) ? member->valuedouble : fallback;
}

bool json_numbers(const cJSON *object, const char *key, double *values, int count) {
    const cJSON *array = json_member(object, key);
    if (!cJSON_IsArray(array) || cJSON_GetArraySize(array) != count)
        return false;
    for (const cJSON *item = array->child; item; item = item->next)
        if (!cJSON_IsNumber(item))
            return false;
    for (const cJSON *item = array->child; item; item = item->next)
        *values++ = item->valuedouble;
    return true;
}

static double as_whole_number(const cJSON *value, double ceiling) {
    double number = cJSON_GetNumberValue(value);
    return number >= 0 && number < ceiling && number == floor(number) ? number : ceiling;
}

uint32_t json_as_index(const cJSON *value) {
    return value ? (uint32_t)as_whole_number(value, JSON_BAD_INDEX) : NO_INDEX;
}

uint32_t json_index(const cJSON *object, const char *key) {
    return json_as_index(json_member(object, key));
}

size_t json_size(const cJSON *object, const char *key) {
    const cJSON *value = json_member(object, key);
    return value ? (size_t)as_whole_number(value, 0x1p48) : 0;
}
