/* openapi.yaml as a JSON tree, and enough of JSON Schema to hold a response against it. */
#pragma once

#include <cJSON.h>
#include <stdbool.h>

#include "scene/base/memory.h"

/* The copy that is compiled into the program. */
const cJSON *spec_root(void);
/* Follows the keys, until NULL, and any $ref on the way. Returns NULL where one is missing. */
const cJSON *spec_find(const cJSON *node, const char *const *keys);
#define SPEC_AT(node, ...) spec_find(node, (const char *[]){__VA_ARGS__, NULL})

typedef ARRAY(const cJSON *) SpecNodes;

/* Adds a schema, and those that it is made of through allOf and anyOf, and with `into_lists` through items.
 */
void spec_gather(const cJSON *schema, bool into_lists, SpecNodes *schemas);
bool spec_lists_text(const cJSON *list, const char *text);

/* Fails the test if the value breaks the schema, or has a member that the schema does not declare. */
void spec_assert_valid(const cJSON *schema, const cJSON *value, const char *place);
