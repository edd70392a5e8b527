/* Objects, lists, and the messages about them. */
#include "api/language/schema.h"

#include <string.h>

#include "api/json_writer.h"
#include "scene/base/buffer.h"
#include "scene/base/memory.h"
#include "scene/base/spelling.h"

enum {
    MAX_FIELDS = 64,
    QUOTED_BYTES = 60
};

static void path_write(Buffer *path, const Value *value) {
    if (!value->parent)
        return;
    path_write(path, value->parent);
    if (!value->name) {
        buffer_printf(path, "[%zu]", value->index);
        return;
    }
    buffer_append_text(path, path->size ? "." : "");
    buffer_append(path, value->name, strnlen(value->name, QUOTED_BYTES));
}

/* Moves a buffer's text into an arena. */
static const char *keep(Arena *arena, Buffer *text) {
    const char *kept = text->bytes ? arena_copy(arena, text->bytes, text->size + 1) : "";
    buffer_free(text);
    return kept;
}

const char *value_path(Arena *arena, const Value *value) {
    Buffer path = {0};
    path_write(&path, value);
    return keep(arena, &path);
}

bool value_fail(Reader *reader, const Value *value, const char *format, ...) {
    Buffer words = {0};
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&words, format, arguments);
    va_end(arguments);
    const char *path = value_path(reader->arena, value);
    return error_set_field(reader->error, ERROR_INVALID_VALUE, path, "%s %s", *path ? path : "the request",
                           keep(reader->arena, &words));
}

static const char *describe(Arena *arena, const cJSON *json) {
    if (cJSON_IsString(json))
        return arena_printf(arena, "\"%.*s%s\"", QUOTED_BYTES, json->valuestring,
                            strlen(json->valuestring) > QUOTED_BYTES ? "..." : "");
    if (cJSON_IsArray(json))
        return arena_printf(arena, "a list of %d", cJSON_GetArraySize(json));
    if (cJSON_IsNumber(json)) {
        Buffer number = {0};
        if (!isfinite(json->valuedouble))
            return "a number that large";
        json_write_number(&number, json->valuedouble);
        return keep(arena, &number);
    }
    if (cJSON_IsBool(json))
        return cJSON_IsTrue(json) ? "true" : "false";
    return cJSON_IsObject(json) ? "an object" : cJSON_IsRaw(json) ? "a long list of numbers" : "null";
}

bool value_expected(Reader *reader, const Value *value, const char *expects) {
    return value_fail(reader, value, "must be %s, not %s", expects, describe(reader->arena, value->json));
}

const Field *type_field(const Type *type, const char *name) {
    FOR_EACH_FIELD (field, type)
        if (strcmp(field->name, name) == 0 || (field->alias && strcmp(field->alias, name) == 0))
            return field;
    return NULL;
}

const Field *type_short_field(const Type *type) {
    FOR_EACH_FIELD (field, type)
        if (field->is_short)
            return field;
    return NULL;
}

const Word *word_find(const Word *words, const char *text) {
    for (; words->text; words++)
        if (strcasecmp(words->text, text) == 0)
            return words;
    return NULL;
}

const char *words_join(Arena *arena, const Word *words, const char *separator) {
    Buffer joined = {0};
    for (const Word *word = words; word->text; word++)
        if (word == words || word->value != word[-1].value)
            buffer_printf(&joined, "%s%s", word == words ? "" : separator, word->text);
    return keep(arena, &joined);
}

/* The path of a field that goes by this very name further down, such as "camera.fov"; or NULL. */
static const char *find_nested(Arena *arena, const Type *type, const char *name) {
    for (const Shorthand *shorthand = type->shorthands; shorthand && shorthand->name; shorthand++)
        if (strcmp(shorthand->name, name) == 0)
            return shorthand->path;
    FOR_EACH_FIELD (field, type)
        if (type_field(field->type->item ? field->type->item : field->type, name))
            return arena_printf(arena, "%s.%s", field->name, name);
    return NULL;
}

static const char *join_names(Arena *arena, const Type *type) {
    Buffer names = {0};
    FOR_EACH_FIELD (field, type)
        buffer_printf(&names, "%s%s", names.size ? ", " : "", field->name);
    return keep(arena, &names);
}

/* Returns true for a member that an open object may hold: one that is not a slip of the pen. */
static bool check_unknown(Reader *reader, const Value *member, const Type *type) {
    Spelling spelling = {.typed = member->name};
    FOR_EACH_FIELD (field, type)
        spelling_offer(&spelling, field->name);
    if (type->is_open && spelling.distance > 1)
        return true;
    const char *path = value_path(reader->arena, member);
    const char *meant = spelling.distance > 0 ? find_nested(reader->arena, type, member->name) : NULL;
    if (meant || spelling_is_close(&spelling))
        return error_set_field(reader->error, ERROR_UNKNOWN_FIELD, path,
                               "unknown field \"%s\"; did you mean \"%s\"?", path,
                               meant ? meant : spelling.nearest);
    return error_set_field(reader->error, ERROR_UNKNOWN_FIELD, path,
                           "unknown field \"%s\"; the nearest is \"%s\", and those known here are: %s", path,
                           spelling.nearest, join_names(reader->arena, type));
}

typedef struct Object {
    const Type *type;
    char *form;
    const Field *given[MAX_FIELDS];
    size_t given_count;
} Object;

static bool object_has(const Object *object, const Field *field) {
    for (size_t i = 0; i < object->given_count; i++)
        if (object->given[i] == field)
            return true;
    return false;
}

static bool read_field(Reader *reader, const Value *value, const Field *field, Object *object) {
    if (object_has(object, field))
        return value_fail(reader, value, "is given twice; keep one");
    for (size_t i = 0; i < object->given_count; i++)
        if (fields_are_rivals(field, object->given[i]))
            return value_fail(reader, value, "cannot be combined with %s; keep one", object->given[i]->name);
    object->given[object->given_count++] = field;
    if (field->bit)
        *(uint32_t *)object->form |= field->bit;
    void *target = object->form + field->offset;
    if (field->boxed) {
        void *box = arena_alloc(reader->arena, 1, field->type->size);
        memcpy(target, &box, sizeof box);
        target = box;
    }
    return value_read(reader, value, field->type, target);
}

static bool read_members(Reader *reader, const Value *value, Object *object) {
    FOR_EACH_VALUE (member, value) {
        const Field *field = type_field(object->type, member.name);
        if (!field && !check_unknown(reader, &member, object->type))
            return false;
        if (field && !cJSON_IsNull(member.json) && !read_field(reader, &member, field, object))
            return false;
    }
    return true;
}

/* [[x, y, z], [x, y, z]], or the six numbers in a row. */
static bool read_pair(Reader *reader, const Value *value, Object *object) {
    static const Type six_numbers = {read_numbers, .min = -MAX_COORDINATE, .max = MAX_COORDINATE, .count = 6};
    double numbers[6];
    int size = cJSON_GetArraySize(value->json);
    if (size != 2 && size != 6)
        return value_expected(reader, value, object->type->expects);
    if (size == 6 && !value_read(reader, value, &six_numbers, numbers))
        return false;
    for (int half = 0; half < 2; half++) {
        const Field *field = &object->type->fields[half];
        cJSON *vector = size == 6 ? cJSON_CreateDoubleArray(numbers + 3 * half, 3) : NULL;
        Value member = {vector ? vector : cJSON_GetArrayItem(value->json, half), value, .name = field->name};
        bool ok = read_field(reader, &member, field, object);
        cJSON_Delete(vector);
        if (!ok)
            return false;
    }
    return true;
}

static bool read_fields(Reader *reader, const Value *value, Object *object) {
    const Type *type = object->type;
    if (cJSON_IsObject(value->json))
        return read_members(reader, value, object);
    if (type->is_pair && cJSON_IsArray(value->json))
        return read_pair(reader, value, object);
    const Field *field = type_short_field(type);
    if (field)
        return read_field(reader, value, field, object);
    return value_expected(reader, value, type->expects ? type->expects : "an object");
}

bool read_object(Reader *reader, const Value *value, const Type *type, void *target) {
    Object object = {type, .form = type->form_size ? arena_alloc(reader->arena, 1, type->form_size) : target};
    if (!read_fields(reader, value, &object))
        return false;
    FOR_EACH_FIELD (field, type)
        if (field->required && !object_has(&object, field))
            return value_fail(reader, &(Value){.parent = value, .name = field->name}, "is missing; add it");
    return !type->finish || type->finish(reader, value, object.form, target);
}

/* One item may stand for a list of it. */
bool read_list(Reader *reader, const Value *value, const Type *type, void *target) {
    const cJSON *json = value->json;
    bool is_single = !cJSON_IsArray(json) || (type->item->is_pair && cJSON_IsNumber(json->child));
    size_t count = is_single ? 1 : (size_t)cJSON_GetArraySize(json);
    if (type->max > 0 && (double)count > type->max)
        return value_fail(reader, value, "has %zu items; the limit is %g", count, type->max);
    if (count > reader->limits.selections)
        return error_set_field(reader->error, ERROR_LIMIT_EXCEEDED, value_path(reader->arena, value),
                               "a list of %zu items is over the limit (--max-selections)", count);
    char *items = arena_alloc(reader->arena, count, type->item->size);
    *(List *)target = (List){items, count};
    if (is_single)
        return value_read(reader, value, type->item, items);
    FOR_EACH_VALUE (item, value)
        if (!value_read(reader, &item, type->item, items + item.index * type->item->size))
            return false;
    return true;
}
