/* The plain types: booleans, numbers, words, text, colours, vectors and boxes. */
#include <stdlib.h>

#include "api/css_color.h"
#include "api/json_writer.h"
#include "api/language/schema.h"

static bool read_boolean(Reader *reader, const Value *value, const Type *type, void *target) {
    *(bool *)target = type == &negation_type ? cJSON_IsFalse(value->json) : cJSON_IsTrue(value->json);
    return cJSON_IsBool(value->json) || value_expected(reader, value, "true or false");
}

const Type boolean_type = {read_boolean, sizeof(bool), .text_form = TEXT_SWITCH};
const Type negation_type = {read_boolean, sizeof(bool), .text_form = TEXT_SWITCH};

static bool is_in_range(const cJSON *json, const Type *type) {
    return cJSON_IsNumber(json) && json->valuedouble >= type->min && json->valuedouble <= type->max;
}

static bool expected_range(Reader *reader, const Value *value, const Type *type, const char *noun) {
    return value_expected(reader, value,
                          arena_printf(reader->arena, "%s from %.10g to %.10g", noun, type->min, type->max));
}

bool read_number(Reader *reader, const Value *value, const Type *type, void *target) {
    if (!is_in_range(value->json, type))
        return expected_range(reader, value, type, "a number");
    *(double *)target = value->json->valuedouble;
    return true;
}

bool read_integer(Reader *reader, const Value *value, const Type *type, void *target) {
    if (!is_in_range(value->json, type) || value->json->valuedouble != floor(value->json->valuedouble))
        return expected_range(reader, value, type, "a whole number");
    *(int *)target = (int)value->json->valuedouble;
    return true;
}

/* A fixed number of them. They are one value to the user, so a fault in any is laid to the whole. */
static bool read_several(Reader *reader, const Value *value, const Type *type, ReadFunction *read,
                         size_t size, char *target) {
    if (!cJSON_IsArray(value->json) || (size_t)cJSON_GetArraySize(value->json) != type->count)
        return value_expected(reader, value, type->expects);
    FOR_EACH_VALUE (item, value) {
        if (!read(reader, &item, type, target + item.index * size))
            return error_set_field(reader->error, reader->error->code, value_path(reader->arena, value), "%s",
                                   reader->error->detail);
    }
    return true;
}

bool read_numbers(Reader *reader, const Value *value, const Type *type, void *target) {
    return read_several(reader, value, type, read_number, sizeof(double), target);
}

bool read_integers(Reader *reader, const Value *value, const Type *type, void *target) {
    return read_several(reader, value, type, read_integer, sizeof(int), target);
}

bool read_word(Reader *reader, const Value *value, const Type *type, void *target) {
    const char *text = cJSON_GetStringValue(value->json);
    const Word *word = text ? word_find(type->words, text) : NULL;
    if (!word)
        return value_expected(
            reader, value,
            arena_printf(reader->arena, "one of %s", words_join(reader->arena, type->words, ", ")));
    *(int *)target = word->value;
    return true;
}

static bool read_text(Reader *reader, const Value *value, const Type *type, void *target) {
    Buffer text = {0};
    if (cJSON_IsString(value->json))
        buffer_append_text(&text, value->json->valuestring);
    else if (cJSON_IsNumber(value->json) && isfinite(value->json->valuedouble))
        json_write_number(&text, value->json->valuedouble);
    else
        return value_expected(reader, value, type->expects);
    *(const char **)target = arena_copy(reader->arena, text.bytes, text.size + 1);
    buffer_free(&text);
    return true;
}

const Type text_type = {read_text, sizeof(char *), "text", "TEXT", .text_form = TEXT_VERBATIM};

static bool read_color(Reader *reader, const Value *value, const Type *type, void *target) {
    const char *text = cJSON_GetStringValue(value->json);
    if (text && css_color_parse(text, target))
        return true;
    const char *meant = text ? css_color_suggest(text) : NULL;
    if (meant)
        return value_fail(reader, value, "must be a colour, not \"%s\"; did you mean \"%s\"?", text, meant);
    return value_expected(reader, value, type->expects);
}

const Type color_type = {read_color, sizeof(Color), "a CSS colour such as \"#ff7a00\" or \"orange\"", "COLOR",
                         .text_form = TEXT_COLOR};

static const Field vector_fields[] = {
    {"x", NUMBER(-MAX_COORDINATE, MAX_COORDINATE), offsetof(Vec3, x), .required = true},
    {"y", NUMBER(-MAX_COORDINATE, MAX_COORDINATE), offsetof(Vec3, y), .required = true},
    {"z", NUMBER(-MAX_COORDINATE, MAX_COORDINATE), offsetof(Vec3, z), .required = true},
    {0},
};

static bool read_vector(Reader *reader, const Value *value, const Type *type, void *target) {
    return (cJSON_IsObject(value->json) ? read_object : read_numbers)(reader, value, type, target);
}

static bool read_direction(Reader *reader, const Value *value, const Type *type, void *target) {
    static const Word axes[] = {{"x", 1},   {"+x", 1}, {"-x", -1}, {"y", 2},   {"+y", 2},
                                {"-y", -2}, {"z", 3},  {"+z", 3},  {"-z", -3}, {0}};
    Vec3 *direction = target;
    const Word *axis = cJSON_IsString(value->json) ? word_find(axes, value->json->valuestring) : NULL;
    if (axis)
        direction->at[abs(axis->value) - 1] = axis->value > 0 ? 1 : -1;
    else if (!read_vector(reader, value, type, direction))
        return false;
    return vec3_length(*direction) > 1e-100 ||
           value_fail(reader, value, "is a direction, so it cannot be zero; give one such as [0, 1, 0]");
}

#define VECTOR_TYPE                                                                                          \
    .size = sizeof(Vec3), .hint = "X,Y,Z", .min = -MAX_COORDINATE, .max = MAX_COORDINATE, .count = 3,        \
    .fields = vector_fields

const Type vector_type = {read_vector, VECTOR_TYPE, .expects = "three numbers, [x, y, z]"};
const Type direction_type = {read_direction, VECTOR_TYPE,
                             .expects = "three numbers, [x, y, z], or an axis such as \"-z\""};

const Type pixel_type = {read_integers, sizeof(int[2]),           "two whole numbers, [x, y]",
                         "X,Y",         .max = VIEW_MAX_SIDE - 1, .count = 2};

static bool finish_box(Reader *reader, const Value *value, void *form, void *target) {
    (void)form;
    return !box_is_empty(*(Box *)target) ||
           value_fail(reader, value, "has a min above its max; swap them on that axis");
}

static const Field box_fields[] = {
    {"min", &vector_type, offsetof(Box, min), .required = true},
    {"max", &vector_type, offsetof(Box, max), .required = true},
    {0},
};

const Type box_type = {OBJECT_TYPE(Box, box_fields), .finish = finish_box, .is_pair = true,
                       .expects = "{\"min\": [x, y, z], \"max\": [x, y, z]}, or those six numbers",
                       .hint = "X,Y,Z,X,Y,Z"};
