#include "api/json_writer.h"

#include <float.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "scene/base/utf8.h"

void json_write_text(Buffer *json, const char *text) {
    if (!text) {
        buffer_append_text(json, "null");
        return;
    }
    buffer_append_text(json, "\"");
    const char *end = text + strlen(text);
    const char *unwritten = text;
    while (text < end) {
        unsigned char byte = (unsigned char)*text;
        size_t length = utf8_character_length(text, (size_t)(end - text));
        if (length > 0 && byte >= ' ' && byte != '"' && byte != '\\') {
            text += length;
            continue;
        }
        buffer_append(json, unwritten, (size_t)(text - unwritten));
        if (byte == '"' || byte == '\\')
            buffer_printf(json, "\\%c", byte);
        else
            buffer_printf(json, "\\u%04x", length > 0 ? byte : 0xfffd);
        unwritten = ++text;
    }
    buffer_append(json, unwritten, (size_t)(end - unwritten));
    buffer_append_text(json, "\"");
}

void json_write_number(Buffer *json, double number) {
    char text[32] = "null";
    for (int digits = DBL_DIG; isfinite(number) && digits <= DBL_DECIMAL_DIG; digits++) {
        snprintf(text, sizeof text, "%.*g", digits, number);
        if (strtod(text, NULL) == number)
            break;
    }
    /* Many parsers read "-0" as an integer, and so lose its sign. */
    buffer_append_text(json, strcmp(text, "-0") == 0 ? "-0.0" : text);
}

void json_write_vec3(Buffer *json, Vec3 vector) {
    for (int axis = 0; axis < 3; axis++) {
        buffer_append_text(json, axis == 0 ? "[" : ",");
        json_write_number(json, vector.at[axis]);
    }
    buffer_append_text(json, "]");
}

void json_write_box(Buffer *json, Box box) {
    if (box_is_empty(box)) {
        buffer_append_text(json, "null");
        return;
    }
    buffer_append_text(json, "{\"min\":");
    json_write_vec3(json, box.min);
    buffer_append_text(json, ",\"max\":");
    json_write_vec3(json, box.max);
    buffer_append_text(json, "}");
}
