/* The root of the request language: the fields of a render and of a pick, and their flat names. */
#pragma once

#include "api/language/schema.h"

/* Its target is a Request. */
const Type *request_type(RequestKind kind);
