/* Which glTF extensions are read, approximated or refused. */
#pragma once

#include "scene/import/json.h"
#include "scene/import/reader.h"

/* Fails, naming them, when the document requires extensions that it cannot be shown without. Warns of other
 * extensions whose effect is lost. */
bool extensions_check(const Reader *reader, const cJSON *root);
