/* Prepares an OBJ file. Its objects, and the groups within them, become nodes here, each once however often
 * it is reopened; Assimp sees only one flat group for each. */
#include "scene/import/assimp/input.h"
#include "scene/import/source/path.h"
#include "scene/import/text.h"

typedef struct Obj {
    Input *input;
    HashTable nodes;            /* from a parent and a name to the draft's node */
    HashTable libraries;        /* the MTL files that have been read */
    const char *object, *group; /* the names in force; may be NULL */
    bool part_is_open;
} Obj;

static uint32_t find_node(Obj *obj, uint32_t parent, const char *name) {
    Draft *draft = obj->input->reader->draft;
    Hash key = {parent, 0};
    hash_add(&key, name ? name : "", name ? strlen(name) : 0);
    uint64_t node = hash_table_intern(&obj->nodes, key, draft->nodes.count);
    return node < draft->nodes.count
               ? (uint32_t)node
               : draft_add_node(draft, &(DraftNodeDesc){.parent = parent, .name = name});
}

/* Names that no face follows make no node. */
static void open_part(Obj *obj) {
    uint32_t node = obj->object ? find_node(obj, DRAFT_ROOT, obj->object) : DRAFT_ROOT;
    if (!obj->object || (obj->group && strcmp(obj->group, obj->object) != 0))
        node = find_node(obj, node, obj->group);
    buffer_printf(&obj->input->rewritten, "g " INPUT_NODE_PREFIX "%u\n", node);
    obj->part_is_open = true;
}

static const char *keep_name(Obj *obj, const char *name) {
    obj->part_is_open = false;
    return *name ? arena_printf(&obj->input->arena, "%s", name) : NULL;
}

static bool add_library(Obj *obj, const char *name, Error *error) {
    Input *input = obj->input;
    SourceFile file;
    if (!source_read(input->reader->source, input->path, name, &file, error))
        return false;
    size_t before = obj->libraries.count;
    if (hash_table_intern(&obj->libraries, hash_of(file.path, strlen(file.path)), before) != before)
        return true;
    input->materials_path = input->materials_path ? input->materials_path : file.path;
    Buffer line = {0};
    for (Bytes text = text_decode(file.bytes, &input->arena); input_next_line(&text, &line);) {
        const char *material = input_after_keyword(line.bytes, "newmtl");
        if (material)
            hash_table_intern(&input->material_names, hash_of(material, strlen(material)), true);
        buffer_printf(&input->materials, "%s\n", line.bytes);
    }
    buffer_free(&line);
    return true;
}

/* The line holds one name with spaces, or several without; or a stale one, where the two files were renamed
 * together. */
static void add_libraries(Obj *obj, const char *line) {
    Input *input = obj->input;
    Error error;
    int quoted = *line == '"';
    char *names = arena_printf(&input->arena, "%.*s", (int)strcspn(line + quoted, "\""), line + quoted);
    if (add_library(obj, names, &error))
        return;
    size_t found = 0;
    size_t count = 0;
    char *state = NULL;
    for (const char *name = strtok_r(names, " \t", &state); name;
         name = strtok_r(NULL, " \t", &state), count++)
        found += add_library(obj, name, &(Error){0});
    if (found == count)
        return;
    const char *own = path_name(input->path);
    const char *twin = arena_printf(&input->arena, "%.*smtl", (int)(path_extension(own) - own), own);
    if (found == 0 && add_library(obj, twin, &(Error){0}))
        draft_warn(input->reader->draft, "%s was read in place of %s, which is missing", twin, line);
    else
        draft_warn(input->reader->draft, "materials are missing: %s", error.detail);
}

static bool is_any(const char *line, const char *first, const char *second, const char *third) {
    return input_after_keyword(line, first) || input_after_keyword(line, second) ||
           input_after_keyword(line, third);
}

static bool rewrite_line(Obj *obj, char *line) {
    Input *input = obj->input;
    const char *rest = NULL;
    if ((rest = input_after_keyword(line, "v"))) {
        line[strcspn(line, "#")] = '\0';
        return input_append_point(input, "v", rest) ||
               READER_FAIL(input->reader,
                           "it is truncated or damaged: the vertex \"%.60s\" is not three numbers", line);
    }
    bool is_element = is_any(line, "f", "l", "p");
    if (is_element || is_any(line, "vt", "vn", "usemtl")) {
        if (is_element && !obj->part_is_open)
            open_part(obj);
        buffer_append(&input->rewritten, line, *line == 'u' ? strlen(line) : strcspn(line, "#"));
        buffer_append_text(&input->rewritten, "\n");
    } else if ((rest = input_after_keyword(line, "o"))) {
        obj->object = keep_name(obj, rest);
        obj->group = NULL;
    } else if ((rest = input_after_keyword(line, "g"))) {
        obj->group = keep_name(obj, rest);
    } else if ((rest = input_after_keyword(line, "mtllib"))) {
        add_libraries(obj, rest);
    } else if (is_any(line, "curv", "curv2", "surf")) {
        draft_warn(input->reader->draft,
                   "free-form curves and surfaces were left out; export them as meshes");
    }
    return true;
}

/* Joins lines that end with a backslash to the next. */
static bool next_statement(Bytes *text, Buffer *line) {
    if (!input_next_line(text, line))
        return false;
    Buffer more = {0};
    while (*line->bytes != '#' && line->bytes[line->size - 1] == '\\' && input_next_line(text, &more)) {
        line->bytes[line->size - 1] = ' ';
        buffer_append(line, more.bytes, more.size);
    }
    buffer_free(&more);
    return true;
}

bool input_prepare_obj(Input *input) {
    Obj obj = {.input = input};
    Buffer line = {0};
    bool ok = true;
    buffer_append_text(&input->rewritten, "mtllib " INPUT_MATERIALS_NAME "\n");
    buffer_append_text(&input->materials, "# all libraries\n");
    for (Bytes text = text_decode(input->bytes, &input->arena); ok && next_statement(&text, &line);)
        ok = rewrite_line(&obj, line.bytes);
    buffer_free(&line);
    hash_table_free(&obj.nodes);
    hash_table_free(&obj.libraries);
    input_use_rewritten(input);
    return ok &&
           (input->has_origin || READER_FAIL(input->reader, "it has no vertices, so it is not an OBJ mesh"));
}
