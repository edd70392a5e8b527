#include "api/language/selection.h"

#include <inttypes.h>
#include <string.h>

#include "scene/base/memory.h"

#define MAX_TREE_INDEX (UINT32_MAX - 1)
#define EXPECTS_INDICES "a tree index or a range, such as 12, \"40-80\" or \"1,2,5-9\""
#define EXPECTS_SELECTOR EXPECTS_INDICES ", or an object such as {\"name\": \"P-101*\"}"

enum {
    MAX_PROPERTIES = 16,
    MAX_CONDITIONS = MAX_PROPERTIES + 8
};

static const IndexRange root_range = {0, 0};

typedef ARRAY(IndexRange) Ranges;

Selection selection_of_everything(void) {
    return (Selection){&root_range, .range_count = 1};
}

/* The nodes that are not in a selection. */
static Selector complement(Selection selection) {
    return (Selector){SELECT_SUBTREES, root_range, .except = selection};
}

static Selection selection_of(Arena *arena, Selector selector) {
    return (Selection){.selectors = arena_copy(arena, &selector, sizeof selector), .selector_count = 1};
}

/* A selector for the same nodes, which keeps an `except` in the selection from reaching further. */
static Selector enclose(Arena *arena, Selection selection) {
    return complement(selection_of(arena, complement(selection)));
}

Selection selection_join(Arena *arena, Selection a, Selection b) {
    if (selection_is_empty(&a) || selection_is_empty(&b))
        return selection_is_empty(&a) ? b : a;
    return (Selection){
        arena_join(arena, a.ranges, a.range_count, b.ranges, b.range_count, sizeof(IndexRange)),
        a.range_count + b.range_count,
        arena_join(arena, a.selectors, a.selector_count, b.selectors, b.selector_count, sizeof(Selector)),
        a.selector_count + b.selector_count, a.field};
}

static bool count_against(Reader *reader, const Value *value, uint64_t count, uint64_t limit,
                          const char *noun, const char *flag) {
    return count <= limit ||
           error_set_field(reader->error, ERROR_LIMIT_EXCEEDED, value_path(reader->arena, value),
                           "the request's selections hold more than the limit of %" PRIu64 " %s (%s)", limit,
                           noun, flag);
}

bool selection_count_items(Reader *reader, const Value *value, size_t count) {
    return count_against(reader, value, reader->selections += count, reader->limits.selections,
                         "indices and ranges", "--max-selections");
}

static bool count_searches(Reader *reader, const Value *value, size_t count) {
    return count_against(reader, value, reader->searches += count, reader->limits.searches,
                         "names, properties, boxes and pixels", "--max-searches");
}

static bool add_range(Reader *reader, const Value *value, uint64_t first, uint64_t last, Ranges *ranges) {
    if (first > last)
        return value_fail(reader, value, "has a range that runs backwards; write \"%" PRIu64 "-%" PRIu64 "\"",
                          last, first);
    if (last > MAX_TREE_INDEX) {
        const char *path = value_path(reader->arena, value);
        return error_set_field(reader->error, ERROR_UNKNOWN_INDEX, path,
                               "%s holds a tree index that no scene has: they end at %u", path,
                               MAX_TREE_INDEX);
    }
    ARRAY_PUSH(*ranges, (IndexRange){(uint32_t)first, (uint32_t)last});
    return selection_count_items(reader, value, 1);
}

static const char *skip_blanks(const char *at, bool line_breaks) {
    while (*at == ' ' || *at == '\t' || (line_breaks && (*at == '\n' || *at == '\r')))
        at++;
    return at;
}

/* Returns false where there is no digit. A number too large for an index stays too large. */
static bool scan_index(const char **at, uint64_t *index) {
    const char *digit = *at = skip_blanks(*at, true);
    for (*index = 0; *digit >= '0' && *digit <= '9'; digit++)
        *index = MIN(*index * 10 + (uint64_t)(*digit - '0'), (uint64_t)1 << 40);
    bool found = digit > *at;
    *at = skip_blanks(digit, false);
    return found;
}

/* Indices and ranges, with commas or line breaks between. */
static bool scan_ranges(Reader *reader, const Value *value, const char *expects, Ranges *ranges) {
    const char *at = skip_blanks(value->json->valuestring, true);
    for (bool more = *at != '\0'; more;) {
        uint64_t first = 0;
        bool ok = scan_index(&at, &first);
        uint64_t last = first;
        if (ok && *at == '-') {
            at++;
            ok = scan_index(&at, &last);
        }
        const char *next = skip_blanks(at, true);
        if (!ok || (next == at && *next && *next != ','))
            return value_expected(reader, value, expects);
        if (!add_range(reader, value, first, last, ranges))
            return false;
        more = *next != '\0';
        at = next + (*next == ',');
    }
    return true;
}

static bool add_indices(Reader *reader, const Value *value, const char *expects, Ranges *ranges) {
    const cJSON *json = value->json;
    if (cJSON_IsString(json) || cJSON_IsRaw(json))
        return scan_ranges(reader, value, expects, ranges);
    double number = json->valuedouble;
    if (!cJSON_IsNumber(json) || !isfinite(number) || number < 0 || number != floor(number))
        return value_expected(reader, value, expects);
    uint64_t index = (uint64_t)fmin(number, 0x1p40);
    return add_range(reader, value, index, index, ranges);
}

typedef struct Gathering {
    Ranges ranges;
    ARRAY(Selector) selectors;
} Gathering;

/* Adds one item, or each of a list. */
static bool gather(Reader *reader, const Value *value, const Type *type, Selection *selection,
                   bool (*add)(Reader *, const Value *, const Type *, Gathering *)) {
    Gathering all = {0};
    bool ok = true;
    if (cJSON_IsArray(value->json)) {
        FOR_EACH_VALUE (item, value)
            ok = ok && add(reader, &item, type, &all);
    } else {
        ok = add(reader, value, type, &all);
    }
    *selection = (Selection){
        arena_copy(reader->arena, all.ranges.items, all.ranges.count * sizeof(IndexRange)), all.ranges.count,
        arena_copy(reader->arena, all.selectors.items, all.selectors.count * sizeof(Selector)),
        all.selectors.count, value_path(reader->arena, value)};
    ARRAY_FREE(all.ranges);
    ARRAY_FREE(all.selectors);
    return ok;
}

static bool add_only(Reader *reader, const Value *value, const Type *type, Gathering *all) {
    bool ok = add_indices(reader, value, type->expects, &all->ranges);
    for (size_t i = 0; i < all->ranges.count; i++)
        ARRAY_PUSH(all->selectors, (Selector){SELECT_ONLY, .range = all->ranges.items[i]});
    all->ranges.count = 0;
    return ok;
}

static bool read_only(Reader *reader, const Value *value, const Type *type, void *target) {
    return gather(reader, value, type, target, add_only);
}

static bool add_name(Reader *reader, const Value *value, const Type *type, Gathering *all) {
    (void)type;
    Selector selector = {.kind = SELECT_NAME};
    if (!value_read(reader, value, &text_type, &selector.text))
        return false;
    ARRAY_PUSH(all->selectors, selector);
    return count_searches(reader, value, 1);
}

static bool read_names(Reader *reader, const Value *value, const Type *type, void *target) {
    return gather(reader, value, type, target, add_name);
}

/* One of the values that a property may have. Its key is filled in later. */
static bool add_property_value(Reader *reader, const Value *value, const Type *type, Gathering *all) {
    Selector selector = {.kind = SELECT_PROPERTY};
    const cJSON *json = value->json;
    if (cJSON_IsBool(json))
        selector.text = cJSON_IsTrue(json) ? "true" : "false";
    else if (!cJSON_IsString(json) && !cJSON_IsNumber(json) && !cJSON_IsNull(json))
        return value_expected(reader, value, type->expects);
    else if (!cJSON_IsNull(json) && !value_read(reader, value, &text_type, &selector.text))
        return false;
    ARRAY_PUSH(all->selectors, selector);
    return count_searches(reader, value, 1);
}

static bool read_property_values(Reader *reader, const Value *value, const Type *type, void *target) {
    return gather(reader, value, type, target, add_property_value);
}

static const Type property_values_type = {read_property_values, sizeof(Selection),
                                          .expects = "text, a number, true or false, or a list of those"};

static Selection with_key(Reader *reader, Selection values, const char *key) {
    Selector *selectors =
        arena_copy(reader->arena, values.selectors, values.selector_count * sizeof(Selector));
    const char *kept = arena_copy(reader->arena, key, strlen(key) + 1);
    for (size_t i = 0; i < values.selector_count; i++)
        selectors[i].key = kept;
    values.selectors = selectors;
    return values;
}

/* Keeps the JSON, since how it is read depends on the `value` beside it. */
static bool read_property(Reader *reader, const Value *value, const Type *type, void *target) {
    int size = cJSON_GetArraySize(value->json);
    *(const cJSON **)target = value->json;
    return cJSON_IsString(value->json) ||
           (cJSON_IsObject(value->json) && size > 0 && size <= MAX_PROPERTIES) ||
           value_expected(reader, value, type->expects);
}

typedef struct SelectorForm {
    const Selection *index, *only, *names, *values, *except;
    const cJSON *property;
    const Box *box;
    const int *pixel;
    const char *guid;
    bool inside;
} SelectorForm;

/* The selections that a node must all be in. */
typedef struct Conditions {
    Selection items[MAX_CONDITIONS];
    size_t count;
} Conditions;

static bool add_property(Reader *reader, const Value *value, const char *key, Conditions *conditions) {
    Selection values = {0};
    if (!value_read(reader, value, &property_values_type, &values))
        return false;
    conditions->items[conditions->count++] = with_key(reader, values, key);
    return true;
}

/* "key" with an optional `value` beside it, "key=value", {"key": ..., "value": ...}, or keys with values. */
static bool add_properties(Reader *reader, const Value *selector, const SelectorForm *form,
                           Conditions *conditions) {
    Value property = {form->property, selector, .name = "property"};
    if (form->values && !cJSON_IsString(form->property))
        return value_fail(reader, &property, "must be the key that `value` belongs to");
    if (form->values) {
        conditions->items[conditions->count++] = with_key(reader, *form->values, form->property->valuestring);
        return true;
    }
    if (cJSON_IsString(form->property)) {
        char *key = arena_printf(reader->arena, "%s", form->property->valuestring);
        char *text = key;
        strsep(&text, "=");
        conditions->items[conditions->count++] =
            selection_of(reader->arena, (Selector){SELECT_PROPERTY, .key = key, .text = text});
        return count_searches(reader, &property, 1);
    }
    Value wanted = value_field(&property, "value");
    const cJSON *key = value_field(&property, "key").json;
    key = key ? key : value_field(&property, "name").json;
    if (wanted.json && key && cJSON_IsString(key) && cJSON_GetArraySize(form->property) == 2)
        return add_property(reader, &wanted, key->valuestring, conditions);
    FOR_EACH_VALUE (member, &property)
        if (!add_property(reader, &member, member.name, conditions))
            return false;
    return true;
}

static bool list_conditions(Reader *reader, const Value *value, const SelectorForm *form,
                            Conditions *conditions) {
    const Selection *given[] = {form->index, form->only, form->names};
    for (size_t i = 0; i < COUNT_OF(given); i++)
        if (given[i])
            conditions->items[conditions->count++] = *given[i];
    if (form->guid)
        conditions->items[conditions->count++] =
            selection_of(reader->arena, (Selector){SELECT_GUID, .text = form->guid});
    if (form->box)
        conditions->items[conditions->count++] =
            selection_of(reader->arena, (Selector){SELECT_BOX, .box = *form->box, .inside = form->inside});
    if (form->pixel)
        conditions->items[conditions->count++] =
            selection_of(reader->arena, (Selector){SELECT_PIXEL, .pixel = {form->pixel[0], form->pixel[1]}});
    if (form->values && !form->property)
        return value_fail(reader, value, "has a value but no property; add the property's key");
    if (form->inside && !form->box)
        return value_fail(reader, value, "has `inside` but no box; add one");
    return count_searches(reader, value, (form->box != NULL) + (form->pixel != NULL)) &&
           selection_count_items(reader, value, form->guid != NULL) &&
           (!form->property || add_properties(reader, value, form, conditions));
}

/* Everything but what fails a condition or is excepted. */
static Selector intersect(Arena *arena, const Conditions *conditions, const Selection *except) {
    Selector *left_out = ARENA_NEW(arena, Selector, conditions->count + 1);
    for (size_t i = 0; i < conditions->count; i++)
        left_out[i] = complement(conditions->items[i]);
    if (except)
        left_out[conditions->count] = enclose(arena, *except);
    return complement(
        (Selection){.selectors = left_out, .selector_count = conditions->count + (except != NULL)});
}

static bool finish_selector(Reader *reader, const Value *value, void *read, void *target) {
    const SelectorForm *form = read;
    Selection *selection = target;
    Conditions conditions = {0};
    if (!list_conditions(reader, value, form, &conditions))
        return false;
    if (conditions.count == 0 && !form->except)
        return value_fail(reader, value,
                          "selects nothing; give it only, name, property, box, pixel or except");
    const Selection *first = &conditions.items[0];
    if (conditions.count == 0) {
        *selection = selection_of(reader->arena, (Selector){SELECT_EXCEPT, .except = *form->except});
    } else if (conditions.count == 1 && !form->except) {
        *selection = *first;
    } else if (conditions.count == 1 && !form->index && first->selector_count == 1) {
        Selector selector = first->selectors[0];
        selector.except = *form->except;
        *selection = selection_of(reader->arena, selector);
    } else {
        *selection = selection_of(reader->arena, intersect(reader->arena, &conditions, form->except));
    }
    return true;
}

static bool add_plain(Reader *reader, const Value *value, const Type *type, Gathering *all) {
    return add_indices(reader, value, type->expects, &all->ranges);
}

static bool read_indices(Reader *reader, const Value *value, const Type *type, void *target) {
    return gather(reader, value, type, target, add_plain);
}

#define INDICES(function)                                                                                    \
    (&(const Type){function, sizeof(Selection), EXPECTS_INDICES, "INDICES", .text_form = TEXT_SELECTION})

static const Field selector_fields[] = {
    {"index", INDICES(read_indices), offsetof(SelectorForm, index), .alias = "range", .boxed = true},
    {"only", INDICES(read_only), offsetof(SelectorForm, only), .boxed = true,
     .help = "these nodes, without their subtrees"},
    {"name", &(const Type){read_names, sizeof(Selection), .hint = "PATTERN", .text_form = TEXT_VERBATIM},
     offsetof(SelectorForm, names), .boxed = true, .help = "the nodes with this name; takes * and ?"},
    {"property",
     &(const Type){read_property, sizeof(cJSON *), "a key, or an object of 1 to 16 keys and their values",
                   "KEY=VALUE", .text_form = TEXT_STRING},
     offsetof(SelectorForm, property), .help = "the nodes with this property"},
    {"value", &property_values_type, offsetof(SelectorForm, values), .boxed = true},
    {"box", &box_type, offsetof(SelectorForm, box), .alias = "bounds", .boxed = true,
     .help = "the parts that meet this box"},
    {"inside", &boolean_type, .offset = offsetof(SelectorForm, inside)},
    {"pixel", &pixel_type, offsetof(SelectorForm, pixel), .boxed = true,
     .help = "the part seen at this pixel"},
    {"guid", &text_type, .offset = offsetof(SelectorForm, guid)},
    {"except", &selection_type, offsetof(SelectorForm, except), .boxed = true, .help = "all but these"},
    {0},
};

const Type selector_type = {OBJECT_TYPE(Selection, selector_fields), FORM(SelectorForm, finish_selector)};

static bool add_item(Reader *reader, const Value *value, const Type *type, Gathering *all) {
    if (!cJSON_IsObject(value->json))
        return add_plain(reader, value, type, all);
    Selection item = {0};
    if (!value_read(reader, value, type->item, &item))
        return false;
    for (size_t i = 0; i < item.range_count; i++)
        ARRAY_PUSH(all->ranges, item.ranges[i]);
    for (size_t i = 0; i < item.selector_count; i++)
        ARRAY_PUSH(all->selectors, item.selectors[i]);
    return true;
}

static bool read_selection(Reader *reader, const Value *value, const Type *type, void *target) {
    return gather(reader, value, type, target, add_item);
}

const Type selection_type = {read_selection, sizeof(Selection), EXPECTS_SELECTOR,
                             "SELECTION",    TEXT_SELECTION,    .item = &selector_type};
