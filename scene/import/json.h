/* Reading a model's JSON, on cJSON. The getters are null-safe. */
#pragma once

#include <cJSON.h>

#include "scene/base/arena.h"
#include "scene/base/error.h"
#include "scene/import/bytes.h"
#include "scene/model.h"

/* From json_index, for a value that is there but is no index. It is past the end of any list. */
#define JSON_BAD_INDEX (NO_INDEX - 1)

/* Takes the elements of one top-level array as they are parsed, so that millions are never held as cJSON. */
typedef struct JsonStream {
    const char *key;
    bool (*take)(void *context, cJSON *element); /* fills the error when it fails */
    void *context;
} JsonStream;

/* Parses an object, in any encoding of text_decode. `stream` may be NULL. An error gives line and column. */
cJSON *json_parse(Bytes text, const JsonStream *stream, Error *error);

/* An array that can be indexed in constant time, which cJSON's cannot. */
typedef struct JsonList {
    const cJSON **items;
    size_t count;
} JsonList;

/* Anything but an array gives an empty list. */
JsonList json_list(const cJSON *array, Arena *arena);

/* NULL for a member that is absent or null. */
const cJSON *json_member(const cJSON *object, const char *key);
const cJSON *json_extension(const cJSON *object, const char *name);
/* NULL for anything but a string that is not empty. */
const char *json_text(const cJSON *object, const char *key);
bool json_text_is(const cJSON *object, const char *key, const char *text);
double json_number(const cJSON *object, const char *key, double fallback);
/* Returns false, and leaves `values` alone, unless the member is an array of `count` numbers. */
bool json_numbers(const cJSON *object, const char *key, double *values, int count);
/* NO_INDEX when `value` is NULL. */
uint32_t json_as_index(const cJSON *value);
uint32_t json_index(const cJSON *object, const char *key);
/* A count of bytes or elements: 0 when absent, and larger than any file when it is no such count. */
size_t json_size(const cJSON *object, const char *key);
