/* openapi.yaml against the program's tables of fields, routes and errors, in both directions. */
#include <string.h>

#include "api/flat.h"
#include "api/language/view_fields.h"
#include "api/problem.h"
#include "server/routes/router.h"
#include "tests/api/spec.h"
#include "tests/support/suite.h"

enum {
    MAX_NESTING = 7 /* selections hold selections */
};

static Arena texts;

static const Type *object_type_of(const Type *type) {
    return type->item ? object_type_of(type->item) : type;
}

static bool has_word(const Type *type, const char *text) {
    const Field *short_field = type_short_field(type);
    return (type->words && word_find(type->words, text)) || (type->item && has_word(type->item, text)) ||
           (short_field && has_word(short_field->type, text));
}

static void compare_words(const Type *type, const SpecNodes *schemas, const char *path) {
    for (const Word *word = type->words; word && word->text; word++) {
        bool listed = false;
        for (size_t i = 0; i < schemas->count; i++)
            listed |= spec_lists_text(SPEC_AT(schemas->items[i], "enum"), word->text);
        ck_assert_msg(listed, "the spec lacks %s = %s", path, word->text);
    }
    const cJSON *word = NULL;
    for (size_t i = 0; type != &direction_type && i < schemas->count; i++)
        cJSON_ArrayForEach(word, SPEC_AT(schemas->items[i], "enum"))
            ck_assert_msg(has_word(type, word->valuestring), "%s cannot be %s", path, word->valuestring);
}

static void compare_range(const Type *type, const cJSON *schema, const char *path) {
    const cJSON *min = SPEC_AT(schema, "minimum"), *max = SPEC_AT(schema, "maximum");
    if (type->read == read_number || type->read == read_integer)
        ck_assert_msg(
            (!min || min->valuedouble == type->min) && (!max || max->valuedouble == type->max) &&
                spec_lists_text(SPEC_AT(schema, "type"), type->read == read_number ? "number" : "integer"),
            "%s is from %g to %g", path, type->min, type->max);
}

static const cJSON *find_property(const SpecNodes *schemas, const char *name, const char *path) {
    for (size_t i = 0; i < schemas->count; i++)
        if (SPEC_AT(schemas->items[i], "properties", name))
            return SPEC_AT(schemas->items[i], "properties", name);
    ck_abort_msg("the spec lacks %s.%s", path, name);
    return NULL;
}

static void compare(const Type *type, const cJSON *schema, const char *path, int nesting) {
    SpecNodes schemas = {0};
    spec_gather(schema, true, &schemas);
    compare_words(type, &schemas, path);
    compare_range(type, schema, path);
    const Type *object = object_type_of(type);
    const cJSON *property = NULL;
    for (size_t i = 0; object->fields && i < schemas.count; i++)
        cJSON_ArrayForEach(property, SPEC_AT(schemas.items[i], "properties"))
            ck_assert_msg(type_field(object, property->string), "there is no %s.%s", path, property->string);
    FOR_EACH_FIELD (field, nesting < MAX_NESTING ? object : NULL) {
        if (field->alias)
            find_property(&schemas, field->alias, path);
        compare(field->type, find_property(&schemas, field->name, path),
                arena_printf(&texts, "%s.%s", path, field->name), nesting + 1);
    }
    ARRAY_FREE(schemas);
}

static const char *const view_paths[] = {
    [REQUEST_RENDER] = "/v1/scenes/{id}/render", [REQUEST_PICK] = "/v1/scenes/{id}/pick"};

START_TEST(the_bodies_have_the_fields_of_the_table) {
    for (RequestKind kind = 0; kind < COUNT_OF(view_paths); kind++)
        compare(request_type(kind),
                SPEC_AT(spec_root(), "paths", view_paths[kind], "post", "requestBody", "content",
                        "application/json", "schema"),
                "request", 0);
}
END_TEST

START_TEST(the_queries_have_the_flat_fields) {
    for (RequestKind kind = 0; kind < COUNT_OF(view_paths); kind++) {
        const cJSON *path = SPEC_AT(spec_root(), "paths", view_paths[kind]), *parameter = NULL;
        const cJSON *lists[] = {SPEC_AT(path, "parameters"), SPEC_AT(path, "get", "parameters")};
        cJSON *names = cJSON_CreateArray();
        for (size_t i = 0; i < COUNT_OF(lists); i++) {
            cJSON_ArrayForEach(parameter, lists[i]) {
                const char *name = SPEC_AT(parameter, "name")->valuestring;
                if (!spec_lists_text(SPEC_AT(parameter, "in"), "query") || strcmp(name, "q") == 0)
                    continue;
                ck_assert_msg(flat_is_field(kind, name), "there is no %s", name);
                cJSON_AddItemToArray(names, cJSON_CreateString(name));
            }
        }
        for (const FlatField *field = flat_fields(kind, &texts); field->name; field++)
            ck_assert_msg(spec_lists_text(names, field->name), "the spec lacks %s", field->name);
        cJSON_Delete(names);
    }
}
END_TEST

START_TEST(the_paths_are_the_routes) {
    const struct {
        const char *name;
        unsigned methods;
    } operations[] = {{"get", METHOD_GET | METHOD_HEAD},
                      {"post", METHOD_POST},
                      {"put", METHOD_PUT},
                      {"delete", METHOD_DELETE}};
    const cJSON *paths = SPEC_AT(spec_root(), "paths"), *path = NULL;
    for (const Route *route = routes; route->pattern; route++) {
        ck_assert_msg(SPEC_AT(paths, route->pattern), "the spec lacks %s", route->pattern);
        ck_assert_msg((route->permission == PERMISSION_NONE) ==
                          (SPEC_AT(paths, route->pattern, "get", "security") != NULL),
                      "the security of %s differs", route->pattern);
    }
    cJSON_ArrayForEach(path, paths) {
        unsigned stated = 0, served = 0;
        for (size_t i = 0; i < COUNT_OF(operations); i++)
            stated |= SPEC_AT(path, operations[i].name) ? operations[i].methods : 0;
        for (const Route *route = routes; route->pattern; route++)
            served |= strcmp(route->pattern, path->string) == 0 ? route->methods : 0;
        ck_assert_msg(stated == served, "the methods of %s differ", path->string);
    }
}
END_TEST

START_TEST(the_codes_and_the_version_are_the_programs) {
    const cJSON *codes =
        SPEC_AT(spec_root(), "components", "schemas", "Problem", "properties", "code", "enum");
    for (ErrorCode code = 0; code < ERROR_CODE_COUNT; code++)
        ck_assert_msg(spec_lists_text(codes, problem_code(code)), "the spec lacks %s", problem_code(code));
    ck_assert_int_eq(cJSON_GetArraySize(codes), ERROR_CODE_COUNT);
    ck_assert_str_eq(SPEC_AT(spec_root(), "info", "version")->valuestring, PARTSHOT_VERSION);
}
END_TEST

Suite *test_suite(void) {
    return SUITE_OF("spec tables", the_bodies_have_the_fields_of_the_table, the_queries_have_the_flat_fields,
                    the_paths_are_the_routes, the_codes_and_the_version_are_the_programs);
}
