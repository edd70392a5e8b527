/* Prepares an STL file. Each solid of a text file becomes a node here. */
#include <strings.h>

#include "scene/import/assimp/input.h"
#include "scene/import/text.h"

enum {
    HEADER_SIZE = 84, /* with the count of facets at its end */
    FACET_SIZE = 50
};

/* Assimp takes a file for binary only when its size is exactly right. */
static bool prepare_binary(Input *input) {
    Bytes bytes = input->bytes;
    if (bytes.size < HEADER_SIZE)
        return READER_FAIL(input->reader, "it is truncated within its STL header");
    size_t held = (bytes.size - HEADER_SIZE) / FACET_SIZE;
    size_t stated = bytes_uint32(bytes, HEADER_SIZE - 4);
    if (stated > held)
        return READER_FAIL(input->reader,
                           "it is truncated: its STL header states %zu triangles, and there are only %zu",
                           stated, held);
    if (stated > 0 && stated < held)
        draft_warn(input->reader->draft, "what follows the %zu triangles that the header states was left out",
                   stated);
    if (stated > 0) {
        input->bytes.size = HEADER_SIZE + FACET_SIZE * stated;
        return true;
    }
    /* Writers that stream never fill the count in. */
    buffer_append(&input->rewritten, bytes.data, HEADER_SIZE + FACET_SIZE * held);
    for (int i = 0; i < 4; i++)
        input->rewritten.bytes[HEADER_SIZE - 4 + i] = (char)(held >> 8 * i);
    input_use_rewritten(input);
    return true;
}

typedef struct Solid {
    const char *name;
    bool is_open; /* in what Assimp is given, where a solid starts at its first vertex */
    bool is_ended;
    size_t vertices;
} Solid;

static void close_solid(Input *input, Solid *solid) {
    if (solid->is_open)
        buffer_append_text(&input->rewritten, "endsolid\n");
    solid->is_open = false;
}

static bool add_vertex(Input *input, Solid *solid, const char *coordinates) {
    if (!solid->is_open) {
        uint32_t node = draft_add_node(input->reader->draft, &(DraftNodeDesc){.name = solid->name});
        buffer_printf(&input->rewritten, "solid " INPUT_NODE_PREFIX "%u\n", node);
    }
    solid->is_open = true;
    solid->is_ended = false;
    if (solid->vertices++ % 3 == 0) /* normals are made afresh */
        buffer_append_text(&input->rewritten, "facet normal 0 0 1\n");
    return input_append_point(input, "vertex", coordinates);
}

static bool rewrite_line(Input *input, Solid *solid, const char *line) {
    const char *rest = input_after_keyword(line, "vertex");
    if (rest)
        return add_vertex(input, solid, rest);
    if ((rest = input_after_keyword(line, "solid"))) {
        close_solid(input, solid);
        solid->name = *rest ? arena_printf(&input->arena, "%s", rest) : NULL;
        solid->is_ended = false;
    } else if (strncasecmp(line, "endsolid", 8) == 0 || input_after_keyword(line, "end solid")) {
        solid->is_ended = true;
    }
    return input_after_keyword(line, "endfacet") == NULL || solid->vertices % 3 == 0;
}

static bool prepare_text(Input *input, Bytes text) {
    Solid solid = {0};
    Buffer line = {0};
    bool ok = true;
    while (ok && input_next_line(&text, &line))
        ok = rewrite_line(input, &solid, line.bytes);
    buffer_free(&line);
    close_solid(input, &solid);
    input_use_rewritten(input);
    if (!ok && text.size > 0)
        return READER_FAIL(input->reader, "facet %zu is not three vertices of three numbers each",
                           (solid.vertices + 2) / 3);
    return (ok && solid.is_ended) ||
           READER_FAIL(input->reader, "it is truncated: \"endsolid\" is missing from its end");
}

bool input_prepare_stl(Input *input) {
    input->reader->draft->up = UP_Z; /* as CAD programs and 3D printers have it */
    if (format_is_binary_stl(input->bytes))
        return prepare_binary(input);
    Bytes text = text_decode(input->bytes, &input->arena);
    Bytes head = bytes_slice(text, 0, HEADER_SIZE + FACET_SIZE);
    return memchr(head.data, '\0', head.size) ? prepare_binary(input) : prepare_text(input, text);
}
