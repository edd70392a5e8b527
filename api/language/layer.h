/* What is said of one scene: its highlight, styles, context, exploded view and placement. */
#pragma once

#include "api/language/schema.h"

typedef struct LayerForm {
    ViewLayer layer;
    List styles;
} LayerForm;

extern const Type layer_base_type; /* the fields of a LayerForm, which the request itself has too */
extern const Type layer_type;      /* ViewLayer: a further scene */

ViewLayer layer_from_form(const LayerForm *form);
