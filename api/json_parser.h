/* Parses a request's JSON with cJSON, after holding it to the limits, and explains what is wrong with it. */
#pragma once

#include <cJSON.h>

#include "api/request.h"

/* Takes text in any encoding that text_decode reads; blank text is an empty object. `field` names where the
 * text came from, and may be NULL. The caller deletes the tree.
 *
 * A member that is a long list of plain integers, which can only be a selection, comes back as one cJSON_Raw
 * item that holds the text between its brackets: that is many times quicker and smaller than an item for
 * each. */
cJSON *json_parse_strict(const char *bytes, size_t size, const char *field, const RequestLimits *limits,
                         Error *error);
