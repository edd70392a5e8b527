#include "scene/import/gltf/properties.h"

#include <stdio.h>

#include "scene/base/hash_table.h"
#include "scene/base/memory.h"

/* cJSON rounds to 15 digits when that is nearly right, which would change identifiers of 16. */
static void keep_long_integers(cJSON *value) {
    double number = cJSON_GetNumberValue(value);
    if (fabs(number) >= 1e15 && fabs(number) < 1e20 && number == floor(number)) {
        const size_t size = 24;
        value->type = cJSON_Raw;
        value->valuestring = cJSON_malloc(size);
        snprintf(value->valuestring, size, "%.0f", number);
    }
    for (cJSON *child = value->child; child; child = child->next)
        keep_long_integers(child);
}

/* Deletes `value`. */
static const char *print_as_object(cJSON *value, Arena *arena) {
    keep_long_integers(value);
    char *text = cJSON_PrintUnformatted(value);
    const char *copy = cJSON_IsObject(value) ? arena_copy(arena, text, strlen(text) + 1)
                                             : arena_printf(arena, "{\"extras\":%s}", text);
    cJSON_free(text);
    cJSON_Delete(value);
    return copy;
}

const char *properties_from_extras(const cJSON *extras, Arena *arena) {
    if (!extras || (cJSON_IsObject(extras) && !extras->child))
        return NULL;
    return print_as_object(cJSON_Duplicate(extras, true), arena);
}

const char *properties_merge(const char *under, const char *over, Arena *arena) {
    if (!under || !over)
        return over ? over : under;
    cJSON *merged = cJSON_Parse(over);
    cJSON *added = cJSON_Parse(under);
    HashTable keys = {0};
    const cJSON *member = NULL;
    cJSON_ArrayForEach(member, merged) {
        hash_table_intern(&keys, hash_of(member->string, strlen(member->string)), true);
    }
    cJSON_ArrayForEach(member, added) {
        if (!hash_table_intern(&keys, hash_of(member->string, strlen(member->string)), false))
            cJSON_AddItemToObject(merged, member->string, cJSON_Duplicate(member, true));
    }
    hash_table_free(&keys);
    cJSON_Delete(added);
    return merged ? print_as_object(merged, arena) : over;
}
