#include "api/flat.h"

#include <string.h>

#include "api/json_parser.h"
#include "api/language/view_fields.h"
#include "scene/base/memory.h"
#include "scene/base/spelling.h"
#include "scene/base/utf8.h"

enum {
    MAX_STEPS = 8,
    MAX_NAME = 120,
    MAX_FLAT_FIELDS = 96,
    MAX_PARAMETERS = 4096
};

/* For the members of an open object, which have no fields. */
static const Type any_type = {.is_open = true};

typedef struct Path {
    char text[MAX_NAME + 1];
    const char *steps[MAX_STEPS];
    size_t count;
} Path;

static const char *expand_shorthand(const char *name) {
    for (const Shorthand *shorthand = request_type(REQUEST_RENDER)->shorthands; shorthand->name; shorthand++)
        if (strcmp(shorthand->name, name) == 0)
            return shorthand->path;
    return name;
}

/* Splits at dots and brackets. Returns false for a name that can be no field's. */
static bool path_parse(const char *name, Path *path) {
    name = expand_shorthand(name);
    if (strlen(name) > MAX_NAME)
        return false;
    memcpy(path->text, name, strlen(name) + 1);
    path->count = 0;
    char *rest = NULL;
    for (char *step = strtok_r(path->text, ".[]", &rest); step; step = strtok_r(NULL, ".[]", &rest)) {
        if (path->count == MAX_STEPS)
            return false;
        path->steps[path->count++] = step;
    }
    return path->count > 0;
}

static bool is_list_index(const char *step) {
    return strlen(step) <= 4 && step[strspn(step, "0123456789")] == '\0';
}

/* The field that a step names in an object, or in the item of a list; or NULL. */
static const Field *step_field(const Type *type, const char *step) {
    return type_field(type->item ? type->item : type, step);
}

static const Type *step_type(const Type *type, const char *step) {
    if (type->item && is_list_index(step))
        return type->item;
    const Field *field = step_field(type, step);
    return field ? field->type : &any_type;
}

static const Type *path_type(const Type *type, const Path *path) {
    for (size_t i = 0; i < path->count; i++)
        type = step_type(type, path->steps[i]);
    return type;
}

bool flat_parse_switch(const char *text, bool *on) {
    static const Word words[] = {{"true", 1}, {"yes", 1}, {"on", 1}, {"1", 1}, {"false", 0},
                                 {"no", 0},   {"off", 0}, {"0", 0},  {0}};
    const Word *word = word_find(words, text);
    if (word)
        *on = word->value;
    return word != NULL;
}

bool flat_is_field(RequestKind kind, const char *name) {
    Path path;
    return path_parse(name, &path) && type_field(request_type(kind), path.steps[0]);
}

bool flat_is_switch(RequestKind kind, const char *name) {
    Path path;
    return path_parse(name, &path) && path_type(request_type(kind), &path)->text_form == TEXT_SWITCH;
}

/* A decimal number, true, false, or else a string. */
static cJSON *guess_scalar(const char *text) {
    text += strspn(text, " ");
    char *end = NULL;
    double number = strtod(text, &end);
    if (end > text && strspn(text, "0123456789+-.eE ") == strlen(text) && !end[strspn(end, " ")])
        return cJSON_CreateNumber(number);
    if (strcasecmp(text, "true") == 0 || strcasecmp(text, "false") == 0)
        return cJSON_CreateBool(strlen(text) == 4);
    return cJSON_CreateString(text);
}

static cJSON *split_at_commas(const char *text, cJSON *(*make)(const char *)) {
    cJSON *list = cJSON_CreateArray();
    char *copy = memory_copy_text(text);
    for (char *rest = copy; rest;)
        cJSON_AddItemToArray(list, make(strsep(&rest, ",")));
    free(copy);
    return list;
}

static cJSON *from_plain_text(const Type *type, const char *text, Arena *arena) {
    bool on = false;
    switch (type->text_form) {
    case TEXT_GUESSED:
        return strchr(text, ',') ? split_at_commas(text, guess_scalar) : guess_scalar(text);
    case TEXT_SWITCH:
        return flat_parse_switch(text, &on) ? cJSON_CreateBool(on) : cJSON_CreateString(text);
    case TEXT_COLOR:
        return cJSON_CreateString(
            text[strspn(text, "0123456789abcdefABCDEF")] ? text : arena_printf(arena, "#%s", text));
    case TEXT_LIST:
        return split_at_commas(text, type->item->is_pair ? guess_scalar : cJSON_CreateString);
    default:
        return cJSON_CreateString(text);
    }
}

typedef struct Flattener {
    const Type *root;
    RequestLimits limits;
    Arena *arena;
    Error *error;
} Flattener;

static cJSON *from_text(const Flattener *flat, const Type *type, const char *name, const char *text) {
    char first = text[strspn(text, " \t\r\n")];
    if (type->text_form != TEXT_VERBATIM && (first == '{' || first == '['))
        return json_parse_strict(text, strlen(text), name, &flat->limits, flat->error);
    return from_plain_text(type, text, flat->arena);
}

static cJSON *member_of(const cJSON *object, const char *name) {
    return cJSON_GetObjectItemCaseSensitive(object, name);
}

static cJSON *set_member(cJSON *object, const char *name, cJSON *value) {
    cJSON_DeleteItemFromObjectCaseSensitive(object, name);
    cJSON_AddItemToObject(object, name, value);
    return value;
}

/* Makes an object's member an object: its short form moves inside, and anything else is dropped. */
static cJSON *open_object(cJSON *parent, const char *name, const Type *type) {
    cJSON *member = member_of(parent, name);
    if (member && cJSON_IsObject(member))
        return member;
    cJSON *object = cJSON_CreateObject();
    const Field *field = type_short_field(type);
    if (member && field)
        cJSON_AddItemToObject(object, field->name, cJSON_DetachItemViaPointer(parent, member));
    return set_member(parent, name, object);
}

/* Whether a value is several items of a list, and not one that is written as numbers. */
static bool is_item_list(const cJSON *value, const Type *type) {
    return cJSON_IsArray(value) && !(type->item && type->item->is_pair && cJSON_IsNumber(value->child));
}

/* Makes an object's member a list, of what it was if anything. */
static cJSON *open_list(cJSON *parent, const char *name, const Type *type) {
    cJSON *member = member_of(parent, name);
    if (is_item_list(member, type))
        return member;
    cJSON *list = cJSON_CreateArray();
    if (member)
        cJSON_AddItemToArray(list, cJSON_DetachItemViaPointer(parent, member));
    return set_member(parent, name, list);
}

/* Takes `value`. */
static void add_items(cJSON *list, cJSON *value, const Type *type) {
    if (!is_item_list(value, type)) {
        cJSON_AddItemToArray(list, value);
        return;
    }
    while (value->child)
        cJSON_AddItemToArray(list, cJSON_DetachItemViaPointer(value, value->child));
    cJSON_Delete(value);
}

static void remove_overridden(cJSON *object, const Type *type, const char *name) {
    const Field *field = type_field(type, name);
    for (cJSON *member = object->child, *next = NULL; field && member; member = next) {
        next = member->next;
        const Field *other = type_field(type, member->string);
        if (other &&
            (fields_are_rivals(field, other) || (other == field && strcmp(member->string, name) != 0)))
            cJSON_Delete(cJSON_DetachItemViaPointer(object, member));
    }
}

/* Moves the members of `over` into `object`. Objects are merged; all else is replaced. */
static void merge(cJSON *object, cJSON *over, const Type *type) {
    if (type->make_way)
        type->make_way(object, over);
    for (const cJSON *member = over->child; member; member = member->next)
        remove_overridden(object, type, member->string);
    cJSON *added = cJSON_CreateArray();
    while (over->child) {
        cJSON *member = cJSON_DetachItemViaPointer(over, over->child);
        const Type *inner = step_type(type, member->string);
        const Field *short_field = type_short_field(inner);
        bool is_there = member_of(object, member->string) != NULL;
        if (is_there && short_field && !cJSON_IsObject(member) && !cJSON_IsNull(member)) {
            cJSON *wrapper = cJSON_CreateObject();
            cJSON *target = open_object(object, member->string, inner);
            cJSON_AddItemToObject(wrapper, short_field->name, member);
            merge(target, wrapper, inner);
            cJSON_Delete(wrapper);
        } else if (is_there && cJSON_IsObject(member) && !inner->item) {
            merge(open_object(object, member->string, inner), member, inner);
            cJSON_Delete(member);
        } else {
            cJSON_DeleteItemFromObjectCaseSensitive(object, member->string);
            cJSON_AddItemToArray(added, member);
        }
    }
    /* Added last, so that a key which `over` has twice stays twice, and is refused later. */
    add_items(object, added, &any_type);
}

/* The object that the steps from `*step` on lead into next, made if need be; or NULL for a gap in a list. */
static cJSON *descend(cJSON *object, const Type **type, const Path *path, size_t *step) {
    const char *name = path->steps[(*step)++];
    *type = step_type(*type, name);
    if (!(*type)->item)
        return open_object(object, name, *type);
    cJSON *list = open_list(object, name, *type);
    int size = cJSON_GetArraySize(list);
    int index = (*type)->text_form == TEXT_SELECTION ? size : MAX(size - 1, 0);
    if (is_list_index(path->steps[*step]))
        index = (int)strtol(path->steps[(*step)++], NULL, 10);
    *type = (*type)->item;
    if (index == size)
        cJSON_AddItemToArray(list, cJSON_CreateObject());
    cJSON *item = cJSON_GetArrayItem(list, index);
    return cJSON_IsObject(item) && *step < path->count ? item : NULL;
}

/* Takes `value`. */
static bool place(const Flattener *flat, cJSON *object, const char *name, const Path *path, cJSON *value) {
    const Type *type = flat->root;
    size_t step = 0;
    while (object && step + 1 < path->count)
        object = descend(object, &type, path, &step);
    if (!object) {
        cJSON_Delete(value);
        return error_set_field(flat->error, ERROR_INVALID_VALUE, name,
                               "%s must name a field of a list's item, and the items in turn from 0", name);
    }
    const char *last = path->steps[step];
    const Type *leaf = step_type(type, last);
    cJSON *earlier = member_of(object, last);
    const Field *short_field = type_short_field(leaf);
    if (earlier && !leaf->words && (leaf->text_form == TEXT_SELECTION || leaf->text_form == TEXT_LIST)) {
        add_items(open_list(object, last, leaf), value, leaf);
    } else if (earlier && cJSON_IsObject(earlier) && cJSON_IsObject(value)) {
        merge(earlier, value, leaf);
        cJSON_Delete(value);
    } else if (cJSON_IsObject(earlier) && short_field) {
        set_member(earlier, short_field->name, value);
    } else {
        set_member(object, last, value);
    }
    return true;
}

static bool fail_unknown(const Flattener *flat, RequestKind kind, const char *name) {
    Spelling spelling = {.typed = name};
    for (const FlatField *field = flat_fields(kind, flat->arena); field->name; field++)
        spelling_offer(&spelling, field->name);
    if (kind == REQUEST_RENDER && strcmp(name, "pixel") == 0)
        spelling = (Spelling){name, .nearest = "highlightPixel"};
    return error_set_field(flat->error, ERROR_UNKNOWN_FIELD, name,
                           spelling_is_close(&spelling) ? "unknown field \"%.60s\"; did you mean \"%s\"?"
                                                        : "unknown field \"%.60s\"; the nearest is \"%s\"",
                           name, spelling.nearest);
}

static bool add_parameter(const Flattener *flat, RequestKind kind, const Parameter *parameter,
                          cJSON *fields) {
    Path path;
    if (!path_parse(parameter->name, &path) || !type_field(flat->root, path.steps[0]))
        return fail_unknown(flat, kind, parameter->name);
    const Type *type = path_type(flat->root, &path);
    const char *text = parameter->value ? parameter->value : type->text_form == TEXT_SWITCH ? "true" : "";
    /* A form sends its blank inputs. Only a blank `highlight` says something: that there is none. */
    if (!*text && strcmp(parameter->name, "highlight") != 0)
        return true;
    Buffer utf8 = {0};
    buffer_extend(&utf8, 0);
    utf8_append_mended(&utf8, text, strlen(text));
    cJSON *value = from_text(flat, type, parameter->name, utf8.bytes);
    buffer_free(&utf8);
    return value && place(flat, fields, parameter->name, &path, value);
}

static bool apply_q(const Flattener *flat, const char *text, cJSON *document) {
    cJSON *view = json_parse_strict(text, strlen(text), "q", &flat->limits, flat->error);
    bool ok = view && (cJSON_IsObject(view) || error_set_field(flat->error, ERROR_INVALID_VALUE, "q",
                                                               "q must be %s", flat->root->expects));
    if (ok)
        merge(document, view, flat->root);
    cJSON_Delete(view);
    return ok;
}

bool flat_apply(const RequestDesc *desc, cJSON *document, Arena *arena, Error *error) {
    Flattener flat = {request_type(desc->kind), request_limits_resolve(desc->limits), arena, error};
    if (desc->parameter_count > MAX_PARAMETERS)
        return error_set(error, ERROR_LIMIT_EXCEEDED, "there are more than %d parameters; send them as JSON",
                         MAX_PARAMETERS);
    cJSON *fields = cJSON_CreateObject();
    bool ok = true;
    for (size_t i = 0; ok && i < desc->parameter_count; i++) {
        const Parameter *parameter = &desc->parameters[i];
        const char *name = parameter->name;
        if (parameter->has_nul)
            ok = error_set_field(error, ERROR_INVALID_VALUE, name, "%.60s cannot hold a NUL character", name);
        else if (strcmp(name, "q") == 0)
            ok = apply_q(&flat, parameter->value ? parameter->value : "", document);
        else if (*name && strcmp(name, "_") != 0) /* what libraries add to get past caches */
            ok = add_parameter(&flat, desc->kind, parameter, fields);
    }
    if (ok)
        merge(document, fields, flat.root);
    cJSON_Delete(fields);
    return ok;
}

void flat_rename_fault(const RequestDesc *desc, Error *error) {
    size_t length = strlen(error->field);
    for (size_t i = 0; i < desc->parameter_count && error->code == ERROR_INVALID_VALUE; i++) {
        const char *name = desc->parameters[i].name;
        if (strcmp(expand_shorthand(name), error->field) == 0 &&
            strncmp(error->detail, error->field, length) == 0) {
            error_set_field(error, error->code, name, "%s%s", name, error->detail + length);
            return;
        }
    }
}

static FlatField describe(const char *name, const Field *field, Arena *arena) {
    const Type *type = field->type;
    return (FlatField){name, field->help,
                       type->hint || !type->words ? type->hint : words_join(arena, type->words, "|")};
}

static size_t list_fields(const Type *type, Arena *arena, FlatField *fields) {
    size_t count = type->base ? list_fields(type->base, arena, fields) : 0;
    for (const Field *field = type->fields; field->name; field++) {
        fields[count++] = describe(field->name, field, arena);
        for (const Shorthand *shorthand = request_type(REQUEST_RENDER)->shorthands; shorthand->name;
             shorthand++) {
            Path path;
            if (!path_parse(shorthand->name, &path) || strcmp(path.steps[0], field->name) != 0)
                continue;
            const char *last = path.steps[--path.count];
            fields[count++] = describe(shorthand->name, step_field(path_type(type, &path), last), arena);
        }
    }
    return count;
}

const FlatField *flat_fields(RequestKind kind, Arena *arena) {
    FlatField *fields = ARENA_NEW(arena, FlatField, MAX_FLAT_FIELDS);
    list_fields(request_type(kind), arena, fields);
    return fields;
}
