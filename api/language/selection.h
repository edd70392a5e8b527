/* Selections: indices, ranges and selector objects, alone or in a list. */
#pragma once

#include "api/language/schema.h"

extern const Type selection_type; /* Selection */
extern const Type selector_type;  /* Selection, from one object */

/* The root with its subtree. */
Selection selection_of_everything(void);
Selection selection_join(Arena *arena, Selection a, Selection b);
/* Counts indices or ranges against the request's limit. */
bool selection_count_items(Reader *reader, const Value *value, size_t count);
