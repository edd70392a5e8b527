/* Appends JSON values to a buffer. cJSON's printer is not used: it rounds some doubles, and builds a tree. */
#pragma once

#include "scene/base/buffer.h"
#include "scene/base/geometry.h"

/* With its quotes. Bytes that are not UTF-8 become U+FFFD; NULL is null. */
void json_write_text(Buffer *json, const char *text);
/* The shortest of up to 17 digits that read back to the same bits; null when it is not finite. */
void json_write_number(Buffer *json, double number);
void json_write_vec3(Buffer *json, Vec3 vector);
/* {"min": [...], "max": [...]}, or null for an empty box. */
void json_write_box(Buffer *json, Box box);
