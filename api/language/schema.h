/* The request language is a tree of tables: a Type says how a JSON value is checked and stored, and an object
 * type lists its Fields. The JSON, query and command-line forms, and --help, all come from that one tree,
 * whose root is in view_fields.c. This header has its machinery and the plain types. */
#pragma once

#include <cJSON.h>

#include "api/request.h"

typedef struct Reader {
    Arena *arena;
    Error *error;
    RequestLimits limits;
    uint64_t selections, searches; /* counted so far */
} Reader;

/* A JSON value, and its place in the request. */
typedef struct Value {
    const cJSON *json;
    const struct Value *parent; /* NULL for the request itself */
    const char *name;           /* NULL for an item of a list */
    size_t index;
} Value;

typedef struct Type Type;
/* `target` starts zeroed. */
typedef bool ReadFunction(Reader *reader, const Value *value, const Type *type, void *target);
/* Checks the fields of an object against each other, and makes the target from the form they were read to. */
typedef bool FinishFunction(Reader *reader, const Value *value, void *form, void *target);

typedef struct Field {
    const char *name; /* NULL ends a table */
    const Type *type;
    size_t offset;     /* in the object's form */
    const char *help;  /* for those that have a flag of their own */
    const char *alias; /* another accepted name */
    uint32_t bit;      /* when the field is given, this is set in the uint32_t that opens the form */
    int rival;         /* fields with different numbers above 0 exclude each other */
    bool required;
    bool boxed;    /* the form has a pointer to the value, which stays NULL when it is absent */
    bool is_short; /* a value that is not an object stands for an object with this field alone */
} Field;

typedef struct Word {
    const char *text; /* NULL ends a table */
    int value;        /* a word that repeats the value before it is an alias */
} Word;

/* A flat name for a nested field. Every field of the root is a flat name as well. */
typedef struct Shorthand {
    const char *name; /* NULL ends the table */
    const char *path; /* dotted; a step into a selection adds a selector to it */
} Shorthand;

/* What the text of a query parameter or a flag becomes, unless it is a JSON object or list. */
typedef enum TextForm {
    TEXT_GUESSED,   /* a number, numbers with commas between, true or false; else a string */
    TEXT_VERBATIM,  /* a string, even if it looks like JSON */
    TEXT_STRING,    /* a string */
    TEXT_SWITCH,    /* a boolean, also from 1, yes and on */
    TEXT_COLOR,     /* a string, whose # may be left out */
    TEXT_SELECTION, /* a string; repeats add up */
    TEXT_LIST       /* items with commas between; repeats add up */
} TextForm;

struct Type {
    ReadFunction *read;
    size_t size;         /* of the target */
    const char *expects; /* completes "... must be" */
    const char *hint;    /* the value's placeholder in --help */
    TextForm text_form;

    double min, max; /* of a number, or of each of several; `max` also of a list's length */
    size_t count;    /* of several numbers */
    const Word *words;
    const Type *item; /* of a list */

    const Field *fields;
    const Shorthand *shorthands; /* of the root */
    const Type *base;            /* its fields belong to this object too, and its form opens this one's */
    size_t form_size;            /* 0: the target is the form */
    FinishFunction *finish;
    /* Removes from an object what would keep the members that are about to override it from working. */
    void (*make_way)(cJSON *object, const cJSON *overrides);
    bool is_pair; /* its first two fields are vectors, which may be given as six numbers or two lists */
    bool is_open; /* it may hold fields that are not read */
};

/* The target of a list type. */
typedef struct List {
    void *items;
    size_t count;
} List;

ReadFunction read_object, read_list, read_integer, read_number, read_integers, read_numbers, read_word;

#define MAX_COORDINATE 1e15
/* Initialisers of a Type, to which more can be added. */
#define OBJECT_TYPE(Target, table) .read = read_object, .size = sizeof(Target), .fields = (table)
#define FORM(Form, function) .form_size = sizeof(Form), .finish = (function)
/* Types to point to, from a table. */
#define INTEGER(low, high)                                                                                   \
    (&(const Type){read_integer, sizeof(int), .hint = "N", .min = (low), .max = (high)})
#define NUMBER(low, high)                                                                                    \
    (&(const Type){read_number, sizeof(double), .hint = "X", .min = (low), .max = (high)})
#define WORD(...)                                                                                            \
    (&(const Type){read_word, sizeof(int), .text_form = TEXT_STRING,                                         \
                   .words = (const Word[]){__VA_ARGS__, {0}}})
#define LIST(item_type, most, placeholder)                                                                   \
    (&(const Type){read_list, sizeof(List), .hint = (placeholder), .text_form = TEXT_LIST,                   \
                   .item = (item_type), .max = (most)})

extern const Type boolean_type;   /* bool */
extern const Type negation_type;  /* bool, stored the other way round */
extern const Type text_type;      /* const char *; also from a number */
extern const Type color_type;     /* Color */
extern const Type vector_type;    /* Vec3 */
extern const Type direction_type; /* Vec3 that is not zero; also from "x", "-z" and so on */
extern const Type pixel_type;     /* int[2] */
extern const Type box_type;       /* Box */

static inline bool value_read(Reader *reader, const Value *value, const Type *type, void *target) {
    return type->read(reader, value, type, target);
}

/* A field of an object, for messages. */
static inline Value value_field(const Value *object, const char *name) {
    return (Value){cJSON_GetObjectItemCaseSensitive(object->json, name), object, .name = name};
}

/* Loops over the items of a list, or the members of an object. */
#define FOR_EACH_VALUE(item, container)                                                                      \
    for (Value item = value_at(container, (container)->json->child, 0); (item).json;                         \
         (item) = value_at(container, (item).json->next, (item).index + 1))

static inline Value value_at(const Value *container, const cJSON *child, size_t index) {
    return (Value){child, container, child && cJSON_IsObject(container->json) ? child->string : NULL, index};
}

/* Such as "styles[2].color". */
const char *value_path(Arena *arena, const Value *value);
/* Reports ERROR_INVALID_VALUE as the value's path, followed by the formatted words. Returns false. */
bool value_fail(Reader *reader, const Value *value, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
/* Reports "<path> must be <expects>, not <the value>". Returns false. */
bool value_expected(Reader *reader, const Value *value, const char *expects);

/* Loops over the fields of an object type and its bases. `break` does not leave it. */
#define FOR_EACH_FIELD(field, type)                                                                          \
    for (const Type *field##_owner = (type); field##_owner; field##_owner = field##_owner->base)             \
        for (const Field *(field) = field##_owner->fields; (field) && (field)->name; (field)++)

/* By name or alias. Each returns NULL when there is none. */
const Field *type_field(const Type *type, const char *name);
const Field *type_short_field(const Type *type);

static inline bool fields_are_rivals(const Field *a, const Field *b) {
    return a->rival && b->rival && a->rival != b->rival;
}

/* In any letter case. Returns NULL when there is none. */
const Word *word_find(const Word *words, const char *text);
/* The words but for their aliases. */
const char *words_join(Arena *arena, const Word *words, const char *separator);
