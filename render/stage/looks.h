/* Lays context, styles and highlight over one another, into the looks of a layer's nodes. */
#pragma once

#include "render/stage/mosaic.h"
#include "render/stage/stage.h"

/* The default highlight, with a request's own fields laid over it. */
Style looks_highlight_style(const Style *request);

/* Fills the looks of `layer->shown` and `layer->base`. The last coat is the highlight. */
void looks_resolve(StageLayer *layer, Context context, const Coat *coats, size_t coat_count, Arena *arena);
