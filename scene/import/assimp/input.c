#include "scene/import/assimp/input.h"

#include <ctype.h>
#include <strings.h>

/* From here on, a float's step is about a thousandth of the unit. */
static const double far_from_zero = 8192;

static bool is_filler(uint8_t byte) {
    return byte <= ' '; /* also the NULs and the Ctrl-Z that end some old files */
}

bool input_next_line(Bytes *text, Buffer *line) {
    size_t start = 0;
    while (start < text->size && is_filler(text->data[start]))
        start++;
    size_t end = start;
    while (end < text->size && text->data[end] != '\n' && text->data[end] != '\r')
        end++;
    Bytes content = bytes_slice(*text, start, end - start);
    while (content.size > 0 && is_filler(content.data[content.size - 1]))
        content.size--;
    line->size = 0;
    buffer_append(line, content.data, content.size);
    *text = bytes_from(*text, end);
    return content.size > 0;
}

const char *input_after_keyword(const char *line, const char *keyword) {
    size_t length = strlen(keyword);
    if (strncasecmp(line, keyword, length) != 0 || (line[length] && !isblank((uint8_t)line[length])))
        return NULL;
    return line + length + strspn(line + length, " \t");
}

/* Returns what follows the point, or NULL. Some exporters write the decimal commas of their locale. */
static const char *parse_point(const char *text, Vec3 *point) {
    for (int i = 0; i < 3; i++) {
        text += strspn(text, " \t");
        char number[64] = "";
        size_t length = MIN(strcspn(text, " \t"), sizeof number - 1);
        for (size_t at = 0; at < length; at++)
            number[at] = text[at] == ',' ? '.' : text[at];
        char *end = NULL;
        point->at[i] = strtod(number, &end);
        if (end == number)
            return NULL;
        text += strcspn(text, " \t");
    }
    return text;
}

bool input_append_point(Input *input, const char *keyword, const char *coordinates) {
    Vec3 point;
    const char *rest = parse_point(coordinates, &point);
    if (!rest)
        return false;
    if (!input->has_origin && vec3_length(point) > far_from_zero)
        input->origin = point;
    input->has_origin = true;
    Buffer *text = &input->rewritten;
    buffer_append_text(text, keyword);
    if (vec3_length(input->origin) > 0) {
        point = vec3_sub(point, input->origin);
        buffer_printf(text, " %.9g %.9g %.9g", point.x, point.y, point.z);
        buffer_append_text(text, rest);
    } else {
        buffer_append_text(text, " ");
        buffer_append_text(text, coordinates);
    }
    buffer_append_text(text, "\n");
    return true;
}

void input_use_rewritten(Input *input) {
    input->bytes = (Bytes){(const uint8_t *)input->rewritten.bytes, input->rewritten.size};
}
