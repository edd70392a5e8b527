#include "scene/import/3mf/part.h"

#include <expat.h>

#include "scene/import/text.h"

enum {
    CHUNK_SIZE = 1 << 20
};

typedef const char **Attributes; /* name, value, name, value, NULL */

typedef struct Part {
    Package *package;
    const char *path;
    bool is_root, failed;
    XML_Parser parser;
    /* The object being read. */
    uint32_t group, member; /* its default colour; the group is NO_INDEX for none */
    ARRAY(float) positions;
    ARRAY(uint32_t) indices;
    ARRAY(Color) colors; /* beside `indices` */
} Part;

/* Without its namespace prefix, which each file chooses freely. */
static const char *local_name(const char *name) {
    const char *colon = strchr(name, ':');
    return colon ? colon + 1 : name;
}

static const char *attribute(Attributes attributes, const char *name) {
    for (; *attributes; attributes += 2)
        if (strcmp(local_name(*attributes), name) == 0)
            return attributes[1];
    return NULL;
}

static uint32_t index_attribute(Attributes attributes, const char *name, uint32_t fallback) {
    const char *text = attribute(attributes, name);
    return text ? (uint32_t)MIN(strtoul(text, NULL, 10), NO_INDEX) : fallback;
}

static Resource *newest(const Part *part) {
    return &part->package->resources.items[part->package->resources.count - 1];
}

static bool start_model(Part *part, Attributes attributes) {
    static const struct {
        const char *name;
        double metres;
    } units[] = {{"micron", 1e-6}, {"centimeter", 0.01}, {"inch", 0.0254}, {"foot", 0.3048}, {"meter", 1}};
    const char *unit = attribute(attributes, "unit");
    for (size_t i = 0; part->is_root && unit && i < COUNT_OF(units); i++)
        if (strcmp(unit, units[i].name) == 0)
            part->package->reader->draft->metres_per_unit = units[i].metres;
    return true;
}

static bool start_resource(Part *part, Attributes attributes) {
    Package *package = part->package;
    const char *name = attribute(attributes, "name");
    hash_table_intern(&package->by_id, resource_key(part->path, index_attribute(attributes, "id", 0)),
                      package->resources.count);
    ARRAY_PUSH(package->resources,
               (Resource){.name = name ? arena_printf(&package->arena, "%s", name) : NULL});
    part->group = index_attribute(attributes, "pid", NO_INDEX);
    part->member = index_attribute(attributes, "pindex", 0);
    part->positions.count = part->indices.count = part->colors.count = 0;
    return true;
}

static bool add_color(Part *part, Attributes attributes) {
    const char *text = attribute(attributes, "color");
    text = text ? text : attribute(attributes, "displaycolor");
    if (!text || *text != '#')
        return READER_FAIL(part->package->reader, "a colour is not written as #RRGGBB");
    unsigned long value = strtoul(text + 1, NULL, 16);
    value = strlen(text) < strlen("#RRGGBBAA") ? value << 8 | 0xff : value;
    /* Several exporters write an alpha of 0 for opaque. */
    Color color = {value >> 24 & 0xff, value >> 16 & 0xff, value >> 8 & 0xff,
                   value & 0xff ? value & 0xff : 0xff};
    ARRAY_PUSH(newest(part)->colors, color);
    return true;
}

static bool add_vertex(Part *part, Attributes attributes) {
    static const char *const axes[] = {"x", "y", "z"};
    for (size_t i = 0; i < COUNT_OF(axes); i++) {
        const char *text = attribute(attributes, axes[i]);
        if (!text)
            return READER_FAIL(part->package->reader, "a vertex lacks its %s", axes[i]);
        ARRAY_PUSH(part->positions, strtof(text, NULL));
    }
    return true;
}

/* All zero for none. */
static Color find_color(const Part *part, uint32_t group, uint32_t member) {
    uint64_t position = 0;
    if (group == NO_INDEX ||
        !hash_table_find(&part->package->by_id, resource_key(part->path, group), &position))
        return (Color){0};
    const Resource *resource = &part->package->resources.items[position];
    return member < resource->colors.count ? resource->colors.items[member] : (Color){0};
}

static bool add_triangle(Part *part, Attributes attributes) {
    static const char *const vertices[] = {"v1", "v2", "v3"};
    static const char *const members[] = {"p1", "p2", "p3"};
    uint32_t group = index_attribute(attributes, "pid", part->group);
    uint32_t first = index_attribute(attributes, members[0], part->member);
    for (size_t i = 0; i < COUNT_OF(vertices); i++) {
        uint32_t vertex = index_attribute(attributes, vertices[i], NO_INDEX);
        if (vertex >= part->positions.count / 3)
            return READER_FAIL(part->package->reader, "a triangle names a vertex that its mesh lacks");
        ARRAY_PUSH(part->indices, vertex);
        ARRAY_PUSH(part->colors, find_color(part, group, index_attribute(attributes, members[i], first)));
    }
    return true;
}

static Reference read_reference(const Part *part, Attributes attributes) {
    const char *path = attribute(attributes, "path");
    Reference reference = {path ? arena_printf(&part->package->arena, "%s", path) : part->path,
                           index_attribute(attributes, "objectid", NO_INDEX), affine_identity()};
    char *text = (char *)attribute(attributes, "transform");
    for (int i = 0; text && i < 12; i++)
        (i < 9 ? &reference.transform.axis[i / 3] : &reference.transform.origin)->at[i % 3] =
            strtod(text, &text);
    return reference;
}

static bool add_component(Part *part, Attributes attributes) {
    ARRAY_PUSH(newest(part)->components, read_reference(part, attributes));
    return true;
}

static bool add_item(Part *part, Attributes attributes) {
    if (part->is_root)
        ARRAY_PUSH(part->package->resources.items[0].components, read_reference(part, attributes));
    return true;
}

static bool skip_surface_detail(Part *part, Attributes attributes) {
    (void)attributes;
    draft_warn(part->package->reader->draft, "3MF textures and blended materials are not shown");
    return true;
}

static bool refuse_lattice(Part *part, Attributes attributes) {
    (void)attributes;
    return error_set(part->package->reader->error, ERROR_UNSUPPORTED_EXTENSION,
                     "it uses the 3MF beam lattice extension, which is not supported; export it as a mesh");
}

static void start_element(void *context, const char *name, Attributes attributes) {
    static const struct {
        const char *name;
        bool (*start)(Part *part, Attributes attributes);
    } elements[] = {{"vertex", add_vertex},
                    {"triangle", add_triangle},
                    {"model", start_model},
                    {"object", start_resource},
                    {"basematerials", start_resource},
                    {"colorgroup", start_resource},
                    {"base", add_color},
                    {"color", add_color},
                    {"component", add_component},
                    {"item", add_item},
                    {"texture2dgroup", skip_surface_detail},
                    {"multiproperties", skip_surface_detail},
                    {"compositematerials", skip_surface_detail},
                    {"beamlattice", refuse_lattice}};
    Part *part = context;
    size_t i = 0;
    while (i < COUNT_OF(elements) && strcmp(local_name(name), elements[i].name) != 0)
        i++;
    if (i < COUNT_OF(elements) && !elements[i].start(part, attributes)) {
        part->failed = true;
        XML_StopParser(part->parser, XML_FALSE);
    }
}

/* Fills in the corners that have no colour, and returns the material to show them all with. */
static Material complete_colors(Part *part) {
    Material material = material_white();
    for (size_t i = 0; i < part->colors.count; i++) {
        Color *color = &part->colors.items[i];
        *color = color->a ? *color : color_unpainted();
        if (color->a < UINT8_MAX)
            material.alpha_mode = ALPHA_BLEND;
    }
    return material;
}

static void end_element(void *context, const char *name) {
    Part *part = context;
    if (part->indices.count == 0 || part->failed || strcmp(local_name(name), "mesh") != 0)
        return;
    const Color *colors = part->colors.items;
    DraftMesh mesh = {.vertex_count = (uint32_t)(part->positions.count / 3),
                      .positions = part->positions.items,
                      .indices = part->indices.items,
                      .index_count = part->indices.count};
    Material material = colors->a ? material_of_color(*colors) : material_default();
    Arena arena = {0};
    if (!colors_are_alike(colors, part->colors.count)) {
        material = complete_colors(part);
        mesh = paint_corners(&mesh, colors, &arena);
    }
    Draft *draft = part->package->reader->draft;
    newest(part)->has_mesh = true;
    newest(part)->mesh = (DraftPlacement){.mesh = draft_add_mesh(draft, &mesh),
                                          .material = draft_add_material(draft, &material)};
    part->indices.count = part->colors.count = 0;
    arena_free(&arena);
}

static bool parse(Part *part, Bytes text) {
    const Reader *reader = part->package->reader;
    for (size_t at = 0; at == 0 || at < text.size; at += CHUNK_SIZE) {
        Bytes chunk = bytes_slice(text, at, CHUNK_SIZE);
        if (XML_Parse(part->parser, (const char *)chunk.data, (int)chunk.size,
                      at + chunk.size == text.size) != XML_STATUS_OK)
            return !part->failed &&
                   READER_FAIL(reader, "the XML of %s is truncated or not valid at line %lu: %s", part->path,
                               XML_GetCurrentLineNumber(part->parser),
                               XML_ErrorString(XML_GetErrorCode(part->parser)));
    }
    return draft_ok(reader->draft, reader->error);
}

bool part_read(Package *package, const SourceFile *file, bool is_root) {
    Part part = {
        .package = package, .path = file->path, .is_root = is_root, .parser = XML_ParserCreate("UTF-8")};
    if (!part.parser)
        _Exit(MEMORY_EXIT_STATUS);
    XML_SetUserData(part.parser, &part);
    XML_SetElementHandler(part.parser, start_element, end_element);
    bool ok = parse(&part, text_decode(file->bytes, &package->arena));
    XML_ParserFree(part.parser);
    ARRAY_FREE(part.positions);
    ARRAY_FREE(part.indices);
    ARRAY_FREE(part.colors);
    return ok;
}
