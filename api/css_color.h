/* Colours as CSS writes them. */
#pragma once

#include <stdbool.h>

#include "scene/base/color.h"

/* Takes a name, #rgb, #rgba, #rrggbb, #rrggbbaa, rgb(r, g, b) or rgba(r, g, b, a), in any letter case. The
 * two long hex forms need no #. */
bool css_color_parse(const char *text, Color *color);
/* The name that was probably meant, or NULL. */
const char *css_color_suggest(const char *text);
