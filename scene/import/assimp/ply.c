/* Prepares a PLY file: gives Assimp a plain header, and checks that all that it promises is there. */
#include "scene/import/assimp/input.h"
#include "scene/import/text.h"

typedef struct Property {
    size_t size;
    size_t count_size; /* 0 for one that is not a list */
    int channel;       /* 1 to 3 for the bytes of a face's colour, else 0 */
} Property;

typedef struct Element {
    size_t count;
    size_t first_property, property_count;
} Element;

typedef struct Ply {
    Input *input;
    bool is_text, big_endian;
    bool in_faces; /* while the header is read */
    ARRAY(Element) elements;
    ARRAY(Property) properties;
} Ply;

/* 0 for an unknown type. */
static size_t size_of_type(const char *text) {
    static const struct {
        const char *name, *sized_name;
        size_t size;
    } types[] = {{"char", "int8", 1},     {"uchar", "uint8", 1},   {"short", "int16", 2},
                 {"ushort", "uint16", 2}, {"int", "int32", 4},     {"uint", "uint32", 4},
                 {"float", "float32", 4}, {"double", "float64", 8}};
    for (size_t i = 0; i < COUNT_OF(types); i++)
        if (input_after_keyword(text, types[i].name) || input_after_keyword(text, types[i].sized_name))
            return types[i].size;
    return 0;
}

static const char *after_word(const char *text) {
    text += strcspn(text, " \t");
    return text + strspn(text, " \t");
}

/* Assimp steps over edges, but loses its place at an element that it does not know, and at a binary body
 * whose first byte is a line feed. So other elements are passed off as edges, and an edge of one byte goes
 * first. */
static void add_element(Ply *ply, const char *text) {
    Buffer *header = &ply->input->rewritten;
    if (ply->elements.count == 0 && !ply->is_text)
        buffer_append_text(header, "element edge 1\nproperty uchar guard\n");
    Element element = {strtoull(after_word(text), NULL, 10), ply->properties.count, 0};
    ARRAY_PUSH(ply->elements, element);
    ply->in_faces = input_after_keyword(text, "face") != NULL;
    bool is_read =
        ply->in_faces || input_after_keyword(text, "vertex") || input_after_keyword(text, "tristrips");
    buffer_printf(header, "element %.*s %zu\n", is_read ? (int)strcspn(text, " \t") : 4,
                  is_read ? text : "edge", element.count);
    if (!is_read && element.count > 0)
        draft_warn(ply->input->reader->draft, "the PLY element \"%.60s\" is not read", text);
}

static bool add_property(Ply *ply, const char *text) {
    const char *list = input_after_keyword(text, "list");
    Property property = {size_of_type(list ? after_word(list) : text), list ? size_of_type(list) : 0, 0};
    static const char *const channels[] = {"red", "green", "blue"};
    for (int i = 0; i < 3 && ply->in_faces && property.size == 1; i++)
        if (input_after_keyword(after_word(text), channels[i]))
            property.channel = i + 1;

    if (ply->elements.count == 0 || property.size == 0 || (list && property.count_size == 0))
        return READER_FAIL(ply->input->reader, "its PLY header has a property that cannot be read: %.60s",
                           text);
    ARRAY_PUSH(ply->properties, property);
    ply->elements.items[ply->elements.count - 1].property_count++;
    return true;
}

/* PLY names no up axis, but some of the programs that sign their files are known to work in Z-up. */
static void note_comment(const Ply *ply, const char *comment) {
    if (strcasestr(comment, "Blender") || strcasestr(comment, "CloudCompare") || strcasestr(comment, "Rhino"))
        ply->input->reader->draft->up = UP_Z;
}

static bool read_header_line(Ply *ply, const char *line) {
    const char *rest = NULL;
    if ((rest = input_after_keyword(line, "format"))) {
        ply->is_text = input_after_keyword(rest, "ascii") != NULL;
        ply->big_endian = input_after_keyword(rest, "binary_big_endian") != NULL;
    } else if ((rest = input_after_keyword(line, "element"))) {
        add_element(ply, rest);
        return true;
    } else if ((rest = input_after_keyword(line, "property"))) {
        if (!add_property(ply, rest))
            return false;
    } else {
        note_comment(ply, line);
        if (!input_after_keyword(line, "comment TextureFile"))
            return true;
    }
    buffer_printf(&ply->input->rewritten, "%s\n", line);
    return true;
}

/* Leaves `bytes` at the body. */
static bool read_header(Ply *ply, Bytes *bytes) {
    Buffer line = {0};
    bool ok = true;
    bool ended = false;
    bool crlf = bytes_contain(bytes_slice(*bytes, 0, 8), BYTES("\r\n"));
    buffer_append_text(&ply->input->rewritten, "ply\n");
    while (ok && !ended && input_next_line(bytes, &line)) {
        ended = input_after_keyword(line.bytes, "end_header") != NULL;
        ok = read_header_line(ply, line.bytes);
    }
    buffer_free(&line);
    buffer_append_text(&ply->input->rewritten, "end_header\n");
    *bytes = bytes_from(*bytes, crlf && bytes_start_with(*bytes, BYTES("\r\n")) ? 2 : 1);
    return ok && (ended || READER_FAIL(ply->input->reader, "it is truncated within its PLY header"));
}

static void note_channel(const Ply *ply, Property property, uint8_t level) {
    Input *input = ply->input;
    if (property.channel == 1)
        ARRAY_PUSH(input->face_colors, (Color){.r = level, .a = UINT8_MAX});
    Color *color = input->face_colors.count ? &input->face_colors.items[input->face_colors.count - 1] : NULL;
    if (color && property.channel > 1)
        *(property.channel == 2 ? &color->g : &color->b) = level;
}

static bool skip_binary_record(const Ply *ply, const Element *element, Bytes *body) {
    for (size_t i = 0; i < element->property_count; i++) {
        Property property = ply->properties.items[element->first_property + i];
        if (body->size < property.count_size)
            return false;
        size_t count = property.count_size ? 0 : 1;
        for (size_t at = 0; at < property.count_size; at++)
            count = count << 8 | body->data[ply->big_endian ? at : property.count_size - 1 - at];
        if (count > (body->size - property.count_size) / property.size)
            return false;
        note_channel(ply, property, body->data[0]);
        *body = bytes_from(*body, property.count_size + count * property.size);
    }
    return true;
}

static bool copy_text_record(const Ply *ply, const Element *element, Bytes *body, Buffer *line) {
    if (!input_next_line(body, line))
        return false;
    const char *word = line->bytes;
    for (size_t i = 0; i < element->property_count; i++) {
        Property property = ply->properties.items[element->first_property + i];
        unsigned long number = property.count_size || property.channel ? strtoul(word, NULL, 10) : 0;
        note_channel(ply, property, (uint8_t)number);
        for (size_t words = 1 + (property.count_size ? number : 0); words > 0;
             words--, word = after_word(word))
            if (!*word)
                return false;
    }
    buffer_append(&ply->input->rewritten, line->bytes, line->size);
    buffer_append_text(&ply->input->rewritten, "\n");
    return true;
}

static bool copy_body(const Ply *ply, Bytes body) {
    if (!ply->is_text) {
        buffer_append_text(&ply->input->rewritten, "g");
        buffer_append(&ply->input->rewritten, body.data, body.size);
    }
    Buffer line = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < ply->elements.count; i++) {
        const Element *element = &ply->elements.items[i];
        for (size_t record = 0; ok && element->property_count > 0 && record < element->count; record++)
            ok = (ply->is_text ? copy_text_record(ply, element, &body, &line)
                               : skip_binary_record(ply, element, &body)) ||
                 READER_FAIL(ply->input->reader,
                             "it is truncated or damaged: its PLY header states %zu records of an element, "
                             "and only %zu "
                             "are whole",
                             element->count, record);
    }
    buffer_free(&line);
    return ok;
}

bool input_prepare_ply(Input *input) {
    Bytes bytes = input->bytes;
    if (!bytes_contain(bytes_slice(bytes, 0, FORMAT_HEAD_SIZE), BYTES("format binary_")))
        bytes = text_decode(bytes, &input->arena);
    else if (bytes_start_with(bytes, BYTES("\xef\xbb\xbf")))
        bytes = bytes_from(bytes, 3);
    Ply ply = {.input = input};
    bool ok = read_header(&ply, &bytes) && copy_body(&ply, bytes);
    ARRAY_FREE(ply.elements);
    ARRAY_FREE(ply.properties);
    input_use_rewritten(input);
    return ok;
}
