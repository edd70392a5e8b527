#include "render/stage/properties.h"

#include <cJSON.h>
#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "render/stage/node_sets.h"
#include "scene/base/buffer.h"

enum {
    NUMBER_TEXT_SIZE = 32,
    MAX_KEYS_FOR_SUGGESTIONS = 20000,
    IFC_GUID_LENGTH = 22,
    UUID_TEXT_SIZE = 37
};

typedef struct PropertyColumn {
    const char *key;
    Catalog values;
    struct PropertyColumn *next;
} PropertyColumn;

/* One pass over the properties of every node. */
typedef struct Reading {
    void (*visit)(struct Reading *reading, const cJSON *value); /* for each value, and each object too */
    const char *key;
    LetterCase letter_case;
    Arena *arena;
    uint32_t node;
    Buffer path; /* of the value being visited */
    ARRAY(CatalogEntry) entries;
} Reading;

/* The one spelling under which a number is filed. Fifteen digits hide the noise of binary fractions. */
static void number_text(double number, char text[NUMBER_TEXT_SIZE]) {
    if (number == floor(number) && fabs(number) < 1e20)
        snprintf(text, NUMBER_TEXT_SIZE, "%.0f", number + 0.0);
    else
        snprintf(text, NUMBER_TEXT_SIZE, "%.15g", number);
}

static void add_entry(Reading *reading, const char *text) {
    const char *copy = arena_copy(reading->arena, text, strlen(text) + 1);
    ARRAY_PUSH(reading->entries, (CatalogEntry){copy, reading->node});
}

static void add_value(Reading *reading, const cJSON *value) {
    char number[NUMBER_TEXT_SIZE];
    if (cJSON_IsNumber(value)) {
        number_text(value->valuedouble, number);
        add_entry(reading, number);
    } else if (cJSON_IsString(value)) {
        add_entry(reading, value->valuestring);
    } else if (cJSON_IsBool(value)) {
        add_entry(reading, cJSON_IsTrue(value) ? "true" : "false");
    } else {
        add_entry(reading, cJSON_IsNull(value) ? "null" : "");
    }
}

static void add_value_of_key(Reading *reading, const cJSON *value) {
    size_t size = strlen(reading->key);
    for (const char *end = reading->path.bytes; end; end = strchr(end, '.')) {
        end += *end == '.';
        if (pattern_matches(reading->key, size, end, reading->letter_case)) {
            add_value(reading, value);
            return;
        }
    }
}

static void add_text(Reading *reading, const cJSON *value) {
    if (cJSON_IsString(value))
        add_value(reading, value);
}

/* An authoring tool's id is often a small number, so it counts only under a key such as ElementId or Tag. */
static void add_identifier(Reading *reading, const cJSON *value) {
    const char *path = reading->path.bytes;
    if (pattern_matches("*id", 3, path, CASE_IGNORED) || pattern_matches("*tag", 4, path, CASE_IGNORED))
        add_value(reading, value);
}

static void add_key(Reading *reading, const cJSON *value) {
    if (value->string && reading->entries.count < MAX_KEYS_FOR_SUGGESTIONS) {
        add_entry(reading, value->string);
        add_entry(reading, reading->path.bytes);
    }
}

/* The parser limits the depth. */
static void visit_members(Reading *reading, const cJSON *parent) {
    size_t parent_size = reading->path.size;
    for (const cJSON *member = parent->child; member; member = member->next) {
        if (member->string && parent_size)
            buffer_append_text(&reading->path, ".");
        buffer_append_text(&reading->path, member->string ? member->string : "");
        reading->visit(reading, member);
        visit_members(reading, member);
        reading->path.size = parent_size;
    }
}

/* A word that JSON text must hold if it has the key, which spares parsing the rest; may be empty. */
static const char *telltale_of(const char *key, Arena *arena) {
    size_t length = 0;
    while (key && (uint8_t)key[length] < 0x80 && isalnum(key[length]))
        length++;
    return arena_printf(arena, "%.*s", (int)length, key ? key : "");
}

static Catalog read_catalog(const Properties *properties, Reading reading) {
    const Scene *scene = properties->scene;
    const char *telltale = telltale_of(reading.key, properties->arena);
    reading.arena = properties->arena;
    for (reading.node = 0; reading.node < scene->node_count; reading.node++) {
        const char *text = scene->strings + scene->nodes[reading.node].properties;
        cJSON *object = *text && strcasestr(text, telltale) ? cJSON_Parse(text) : NULL;
        if (object)
            visit_members(&reading, object);
        cJSON_Delete(object);
    }
    size_t count = reading.entries.count;
    const CatalogEntry *entries = arena_copy(reading.arena, reading.entries.items, count * sizeof *entries);
    ARRAY_FREE(reading.entries);
    buffer_free(&reading.path);
    return (Catalog){.entries = entries, .count = count, .arena = reading.arena};
}

Catalog *properties_values_of(Properties *properties, const char *key) {
    for (PropertyColumn *column = properties->columns; column; column = column->next)
        if (strcmp(column->key, key) == 0)
            return &column->values;
    Reading reading = {.visit = add_value_of_key, .key = key, .letter_case = CASE_EXACT};
    PropertyColumn *column = ARENA_NEW(properties->arena, PropertyColumn, 1);
    *column = (PropertyColumn){key, read_catalog(properties, reading), properties->columns};
    if (column->values.count == 0) {
        reading.letter_case = CASE_IGNORED;
        column->values = read_catalog(properties, reading);
    }
    properties->columns = column;
    return &column->values;
}

IndexSet properties_find(Properties *properties, const char *key, const char *value) {
    Catalog *values = properties_values_of(properties, key);
    IndexSet found = catalog_find_best(values, value ? value : "*");
    if (found.count || !value)
        return found;
    /* "2.50" finds the number 2.5. */
    cJSON *number = cJSON_ParseWithOpts(value, NULL, true);
    if (cJSON_IsNumber(number)) {
        char text[NUMBER_TEXT_SIZE];
        number_text(number->valuedouble, text);
        found = catalog_find(values, text, CASE_EXACT);
    }
    cJSON_Delete(number);
    return found;
}

const char *properties_suggest_key(const Properties *properties, const char *key) {
    Catalog keys = read_catalog(properties, (Reading){.visit = add_key});
    return catalog_suggest(&keys, key);
}

/* An IFC GUID is a UUID in a base 64 of its own. Some converters name nodes by the long form. */
static bool guid_expand(const char *guid, char uuid[UUID_TEXT_SIZE]) {
    static const char digits[] = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$";
    if (strlen(guid) != IFC_GUID_LENGTH || strspn(guid, digits) != IFC_GUID_LENGTH)
        return false;
    uint64_t high = 0, low = 0;
    for (const char *digit = guid; *digit; digit++) {
        high = high << 6 | low >> 58;
        low = low << 6 | (uint64_t)(strchr(digits, *digit) - digits);
    }
    snprintf(uuid, UUID_TEXT_SIZE, "%08x-%04x-%04x-%04x-%04x%08x", (uint32_t)(high >> 32),
             (uint16_t)(high >> 16), (uint16_t)high, (uint16_t)(low >> 48), (uint16_t)(low >> 32),
             (uint32_t)low);
    return true;
}

static Catalog *read_once(Properties *properties, Catalog **catalog, Reading reading) {
    if (!*catalog) {
        *catalog = ARENA_NEW(properties->arena, Catalog, 1);
        **catalog = read_catalog(properties, reading);
    }
    return *catalog;
}

static IndexSet find_in_both(Catalog *names, Catalog *values, const char *text, LetterCase letter_case) {
    if (!*text || pattern_has_wildcards(text))
        return (IndexSet){0};
    return index_set_union(catalog_find(names, text, letter_case), catalog_find(values, text, letter_case),
                           names->arena);
}

static IndexSet find_guid(Properties *properties, Catalog *names, const char *guid) {
    Catalog *values = read_once(properties, &properties->values, (Reading){.visit = add_text});
    IndexSet found = find_in_both(names, values, guid, CASE_EXACT);
    char uuid[UUID_TEXT_SIZE];
    if (found.count || !guid_expand(guid, uuid))
        return found;
    found = find_in_both(names, values, uuid, CASE_IGNORED);
    if (found.count)
        return found;
    return catalog_find(names, arena_printf(names->arena, "product-%s-body", uuid), CASE_IGNORED);
}

IndexSet properties_find_component(Properties *properties, Catalog *names, const char *guid,
                                   const char *tool_id) {
    IndexSet found = guid ? find_guid(properties, names, guid) : (IndexSet){0};
    if (found.count || !tool_id)
        return found;
    Catalog *values = read_once(properties, &properties->identifiers, (Reading){.visit = add_identifier});
    return find_in_both(names, values, tool_id, CASE_EXACT);
}
