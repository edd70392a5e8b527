#include "tests/api/spec.h"

#include <math.h>
#include <string.h>
#include <yaml.h>

#include "scene/base/asset.h"
#include "tests/support/suite.h"

static cJSON *from_scalar(const yaml_node_t *node) {
    const char *text = (const char *)node->data.scalar.value;
    cJSON *plain =
        node->data.scalar.style == YAML_PLAIN_SCALAR_STYLE ? cJSON_ParseWithOpts(text, NULL, true) : NULL;
    return plain ? plain : cJSON_CreateString(text);
}

static cJSON *from_yaml(yaml_document_t *document, int index) {
    const yaml_node_t *node = yaml_document_get_node(document, index);
    if (node->type == YAML_SCALAR_NODE)
        return from_scalar(node);
    if (node->type == YAML_SEQUENCE_NODE) {
        cJSON *list = cJSON_CreateArray();
        for (const int *item = node->data.sequence.items.start; item < node->data.sequence.items.top; item++)
            cJSON_AddItemToArray(list, from_yaml(document, *item));
        return list;
    }
    cJSON *object = cJSON_CreateObject();
    for (const yaml_node_pair_t *pair = node->data.mapping.pairs.start; pair < node->data.mapping.pairs.top;
         pair++)
        cJSON_AddItemToObject(object,
                              (const char *)yaml_document_get_node(document, pair->key)->data.scalar.value,
                              from_yaml(document, pair->value));
    return object;
}

const cJSON *spec_root(void) {
    static cJSON *root;
    if (root)
        return root;
    const Asset *asset = asset_find(server_assets, "openapi.yaml");
    yaml_parser_t parser;
    yaml_document_t document;
    yaml_parser_initialize(&parser);
    yaml_parser_set_input_string(&parser, (const unsigned char *)asset->bytes, asset->size);
    ck_assert_msg(yaml_parser_load(&parser, &document), "line %zu: %s", parser.problem_mark.line + 1,
                  parser.problem);
    root = from_yaml(&document, 1);
    yaml_document_delete(&document);
    yaml_parser_delete(&parser);
    return root;
}

static const cJSON *resolve(const cJSON *node) {
    const char *reference = cJSON_GetStringValue(cJSON_GetObjectItemCaseSensitive(node, "$ref"));
    if (!reference)
        return node;
    char *steps = memory_copy_text(reference + strlen("#/"));
    node = spec_root();
    for (char *rest = steps; rest;)
        node = cJSON_GetObjectItemCaseSensitive(node, strsep(&rest, "/"));
    free(steps);
    ck_assert_msg(node, "%s leads nowhere", reference);
    return resolve(node);
}

const cJSON *spec_find(const cJSON *node, const char *const *keys) {
    for (node = resolve(node); *keys; keys++)
        node = resolve(cJSON_GetObjectItemCaseSensitive(node, *keys));
    return node;
}

void spec_gather(const cJSON *schema, bool into_lists, SpecNodes *schemas) {
    if (!schema)
        return;
    ARRAY_PUSH(*schemas, resolve(schema));
    const cJSON *part = NULL;
    cJSON_ArrayForEach(part, SPEC_AT(schema, "allOf")) spec_gather(part, into_lists, schemas);
    cJSON_ArrayForEach(part, SPEC_AT(schema, "anyOf")) spec_gather(part, into_lists, schemas);
    if (into_lists)
        spec_gather(SPEC_AT(schema, "items"), true, schemas);
}

bool spec_lists_text(const cJSON *list, const char *text) {
    const cJSON *item = NULL;
    cJSON_ArrayForEach(item,
                       list) if (cJSON_IsString(item) && strcmp(item->valuestring, text) == 0) return true;
    return cJSON_IsString(list) && strcmp(list->valuestring, text) == 0;
}

static bool has_type(const cJSON *types, const cJSON *value) {
    if (cJSON_IsNumber(value))
        return spec_lists_text(types, "number") ||
               (spec_lists_text(types, "integer") && value->valuedouble == floor(value->valuedouble));
    return spec_lists_text(types, cJSON_IsString(value)  ? "string"
                                  : cJSON_IsBool(value)  ? "boolean"
                                  : cJSON_IsArray(value) ? "array"
                                  : cJSON_IsNull(value)  ? "null"
                                                         : "object");
}

static void assert_keywords(const cJSON *schema, const cJSON *value, const char *place) {
    const cJSON *words = SPEC_AT(schema, "enum"), *fewest = SPEC_AT(schema, "minItems"), *item = NULL;

    ck_assert_msg(!words || spec_lists_text(words, value->valuestring), "%s is not in its enum", place);
    ck_assert_msg(!fewest || cJSON_GetArraySize(value) >= fewest->valueint, "%s is too short", place);
    if (cJSON_IsObject(value))
        cJSON_ArrayForEach(item, SPEC_AT(schema, "required")) ck_assert_msg(
            cJSON_HasObjectItem(value, item->valuestring), "%s lacks %s", place, item->valuestring);
}

static const cJSON *schema_of_child(const SpecNodes *schemas, const cJSON *child) {
    const cJSON *found = NULL;
    for (size_t i = 0; !found && i < schemas->count; i++) {
        const cJSON *schema = schemas->items[i];
        found = child->string ? SPEC_AT(schema, "properties", child->string) : SPEC_AT(schema, "items");
        found = found ? found : SPEC_AT(schema, "additionalProperties");
    }
    return found;
}

/* In responses, the branches of an anyOf differ in type. Returns NULL when none fits. */
static const cJSON *branch_for(const cJSON *schema, const cJSON *value) {
    const cJSON *branches = SPEC_AT(schema, "anyOf");
    if (!branches)
        return has_type(SPEC_AT(schema, "type"), value) ? schema : NULL;
    const cJSON *found = NULL;
    for (const cJSON *branch = branches->child; branch && !found; branch = branch->next)
        found = branch_for(branch, value);
    return found;
}

void spec_assert_valid(const cJSON *schema, const cJSON *value, const char *place) {
    if (cJSON_IsTrue(schema))
        return;
    ck_assert_msg(cJSON_IsObject(schema), "%s is not declared", place);
    schema = branch_for(schema, value);
    ck_assert_msg(schema, "%s has the wrong type", place);
    SpecNodes schemas = {0};
    spec_gather(schema, false, &schemas);
    for (size_t i = 0; i < schemas.count; i++)
        assert_keywords(schemas.items[i], value, place);
    for (const cJSON *child = value->child; child; child = child->next)
        spec_assert_valid(schema_of_child(&schemas, child), child, child->string ? child->string : place);
    ARRAY_FREE(schemas);
}
