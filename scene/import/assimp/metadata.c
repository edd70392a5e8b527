/* Assimp's metadata: a node's user properties, and a scene's axes and units. */
#include <cJSON.h>
#include <stdio.h>

#include "scene/import/assimp/convert.h"

/* NaN for an entry of another type. */
static double number_of(const struct aiMetadataEntry *entry) {
    switch (entry->mType) {
    case AI_INT32:
        return *(const int32_t *)entry->mData;
    case AI_UINT64:
        return (double)*(const uint64_t *)entry->mData;
    case AI_FLOAT: {
        char shortest[32]; /* so that 0.1 does not become 0.10000000149 */
        snprintf(shortest, sizeof shortest, "%.7g", *(const float *)entry->mData);
        return strtod(shortest, NULL);
    }
    case AI_DOUBLE:
        return *(const double *)entry->mData;
    default:
        return NAN;
    }
}

double metadata_number(const struct aiMetadata *metadata, const char *key, double fallback) {
    for (unsigned i = 0; metadata && i < metadata->mNumProperties; i++)
        if (strcmp(metadata->mKeys[i].data, key) == 0 && metadata->mValues[i].mData)
            return isfinite(number_of(&metadata->mValues[i])) ? number_of(&metadata->mValues[i]) : fallback;
    return fallback;
}

/* What FBX exporters and Assimp put on every node. */
static bool is_bookkeeping(const char *key) {
    static const char *const starts[] = {"IsNull",
                                         "InheritType",
                                         "DefaultAttributeIndex",
                                         "Rotation",
                                         "Scaling",
                                         "Translation",
                                         "MaxHandle",
                                         "currentUVSet",
                                         "Visibility",
                                         "Collada_",
                                         "lockInfluenceWeights"};
    for (size_t i = 0; i < COUNT_OF(starts); i++)
        if (strncmp(key, starts[i], strlen(starts[i])) == 0)
            return true;
    return false;
}

/* NULL for a value that is empty or has no form in JSON. */
static cJSON *json_of(const struct aiMetadataEntry *entry) {
    const struct aiString *text = entry->mData;
    switch (entry->mType) {
    case AI_BOOL:
        return cJSON_CreateBool(*(const bool *)entry->mData);
    case AI_AISTRING:
        return text->length ? cJSON_CreateString(text->data) : NULL;
    case AI_AIVECTOR3D:
        return cJSON_CreateFloatArray(entry->mData, 3);
    default:
        return isfinite(number_of(entry)) ? cJSON_CreateNumber(number_of(entry)) : NULL;
    }
}

const char *convert_metadata(const struct aiMetadata *metadata, Arena *arena) {
    cJSON *object = cJSON_CreateObject();
    for (unsigned i = 0; metadata && i < metadata->mNumProperties; i++)
        if (metadata->mValues[i].mData && !is_bookkeeping(metadata->mKeys[i].data))
            cJSON_AddItemToObject(object, metadata->mKeys[i].data, json_of(&metadata->mValues[i]));
    char *text = object->child ? cJSON_PrintUnformatted(object) : NULL;
    const char *copy = text ? arena_printf(arena, "%s", text) : NULL;
    cJSON_free(text);
    cJSON_Delete(object);
    return copy;
}
