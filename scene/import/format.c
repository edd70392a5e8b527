#include "scene/import/format.h"

#include <ctype.h>
#include <strings.h>

#include "scene/base/geometry.h"
#include "scene/base/memory.h"
#include "scene/import/source/path.h"
#include "scene/import/text.h"

static const char formats_read[] = "give glTF, GLB, a Reveal model, OBJ, STL, PLY, FBX, 3MF or COLLADA, "
                                   "alone or in a zip";

static const Format known[] = {
    [FORMAT_REVEAL] = {FORMAT_REVEAL, "a Reveal model", NULL},
    [FORMAT_GLTF] = {FORMAT_GLTF, "glTF", NULL},
    [FORMAT_FBX] = {FORMAT_FBX, "FBX", NULL},
    [FORMAT_COLLADA] = {FORMAT_COLLADA, "COLLADA", NULL},
    [FORMAT_3MF] = {FORMAT_3MF, "3MF", NULL},
    [FORMAT_OBJ] = {FORMAT_OBJ, "OBJ", NULL},
    [FORMAT_PLY] = {FORMAT_PLY, "PLY", NULL},
    [FORMAT_STL] = {FORMAT_STL, "STL", NULL},
    [FORMAT_ZIP] = {FORMAT_ZIP, "a zip", NULL},
    [FORMAT_GZIP] = {FORMAT_GZIP, "a gzip file", NULL},
    [FORMAT_FORM] = {FORMAT_FORM, "a multipart form", NULL},
    [FORMAT_FOREIGN] = {FORMAT_FOREIGN, "in a CAD format that is not read",
                        "export it as glTF from the program that made it"},
    [FORMAT_UNKNOWN] = {FORMAT_UNKNOWN, "not in any format that partshot knows", formats_read}};

static const Format ifc = {FORMAT_FOREIGN, "an IFC file, which is not read",
                           "convert it to glTF with IfcOpenShell: IfcConvert model.ifc model.glb"};
static const Format step = {
    FORMAT_FOREIGN, "a STEP file, which is not read",
    "convert it to glTF with FreeCAD (File > Export), Mayo or another Open CASCADE program"};
static const Format rvm = {FORMAT_FOREIGN, "an AVEVA RVM file, which is not read",
                           "convert it to glTF with rvmparser: rvmparser --output-gltf=model.glb model.rvm"};
static const Format empty = {FORMAT_UNKNOWN, "empty", "check that the whole file was copied or sent"};
static const Format lfs_pointer = {FORMAT_UNKNOWN, "a Git LFS pointer, not the model itself",
                                   "fetch the model with git lfs pull"};
static const Format web_page = {FORMAT_UNKNOWN, "a web page, not a model",
                                "download the file itself, not the page that shows it"};
static const Format other_json = {FORMAT_UNKNOWN, "JSON, but neither glTF nor a Reveal scene.json",
                                  formats_read};
static const Format picture = {FORMAT_UNKNOWN, "a picture, not a model", formats_read};
static const Format other_archive = {FORMAT_UNKNOWN, "an archive of a kind that is not read",
                                     "pack the model as a zip"};

static const struct {
    const char *extension;
    FormatKind kind;
} extensions[] = {{"gltf", FORMAT_GLTF},      {"glb", FORMAT_GLTF},       {"vrm", FORMAT_GLTF},
                  {"fbx", FORMAT_FBX},        {"dae", FORMAT_COLLADA},    {"3mf", FORMAT_3MF},
                  {"obj", FORMAT_OBJ},        {"ply", FORMAT_PLY},        {"stl", FORMAT_STL},
                  {"zip", FORMAT_ZIP},        {"gz", FORMAT_GZIP},        {"ifc", FORMAT_FOREIGN},
                  {"ifcxml", FORMAT_FOREIGN}, {"step", FORMAT_FOREIGN},   {"stp", FORMAT_FOREIGN},
                  {"rvm", FORMAT_FOREIGN},    {"iges", FORMAT_FOREIGN},   {"igs", FORMAT_FOREIGN},
                  {"dwg", FORMAT_FOREIGN},    {"dxf", FORMAT_FOREIGN},    {"rvt", FORMAT_FOREIGN},
                  {"nwd", FORMAT_FOREIGN},    {"jt", FORMAT_FOREIGN},     {"skp", FORMAT_FOREIGN},
                  {"3dm", FORMAT_FOREIGN},    {"3ds", FORMAT_FOREIGN},    {"blend", FORMAT_FOREIGN},
                  {"sldprt", FORMAT_FOREIGN}, {"sldasm", FORMAT_FOREIGN}, {"usdc", FORMAT_FOREIGN}};

FormatKind format_of_name(const char *path) {
    if (strcasecmp(path_name(path), "scene.json") == 0)
        return FORMAT_REVEAL;
    for (size_t i = 0; i < COUNT_OF(extensions); i++)
        if (strcasecmp(path_extension(path), extensions[i].extension) == 0)
            return extensions[i].kind;
    return FORMAT_UNKNOWN;
}

/* A unit or zero normal, and corners that are neither all zero nor absurd. */
static bool is_facet(Bytes record) {
    float values[12];
    memcpy(values, record.data, sizeof values);
    double normal = vec3_length(vec3_from_floats(values));
    double reach = 0;
    for (int i = 3; i < 12; i += 3)
        reach += vec3_length(vec3_from_floats(values + i));
    return (normal == 0 || fabs(normal - 1) < 0.01) && reach > 1e-12 && reach < 1e12;
}

bool format_is_binary_stl(Bytes bytes) {
    const size_t header = 84;
    const size_t record = 50;
    if (bytes.size < header)
        return false;
    size_t count = bytes_uint32(bytes, header - 4);
    if (bytes.size == header + record * count)
        return count > 0 || bytes.data[0];
    size_t tried = MIN((bytes.size - header) / record, 16);
    size_t facets = 0;
    for (size_t i = 0; i < tried; i++)
        facets += is_facet(bytes_from(bytes, header + record * i));
    return 2 * facets > tried;
}

static const Format *detect_signature(Bytes head) {
    const struct {
        size_t offset;
        Bytes signature;
        const Format *format;
    } signatures[] = {{0, BYTES("glTF"), &known[FORMAT_GLTF]},
                      {0, BYTES("PK\3\4"), &known[FORMAT_ZIP]},
                      {0, BYTES("PK\5\6"), &known[FORMAT_ZIP]},
                      {0, BYTES("\x1f\x8b\x08"), &known[FORMAT_GZIP]},
                      {0, BYTES("Kaydara FBX Binary"), &known[FORMAT_FBX]},
                      {0, BYTES("\0\0\0H\0\0\0E\0\0\0A\0\0\0D"), &rvm},
                      {0, BYTES("\x89PNG"), &picture},
                      {0, BYTES("\xff\xd8\xff"), &picture},
                      {0, BYTES("7z\xbc\xaf"), &other_archive},
                      {0, BYTES("Rar!\x1a"), &other_archive},
                      {257, BYTES("ustar"), &other_archive}};
    for (size_t i = 0; i < COUNT_OF(signatures); i++)
        if (bytes_start_with(bytes_from(head, signatures[i].offset), signatures[i].signature))
            return signatures[i].format;
    return NULL;
}

static const Format *detect_json(const char *text, const char *path) {
    static const char *const gltf_keys[] = {"\"asset\"",       "\"accessors\"", "\"buffers\"",
                                            "\"bufferViews\"", "\"meshes\"",    "\"scenes\"",
                                            "\"nodes\"",       "\"images\"",    "\"extensionsUsed\""};
    for (size_t i = 0; i < COUNT_OF(gltf_keys); i++)
        if (strstr(text, gltf_keys[i]))
            return &known[FORMAT_GLTF];
    if (strstr(text, "\"sectors\"") || strstr(text, "\"maxTreeIndex\""))
        return &known[FORMAT_REVEAL];
    /* The keys may come later than the head. */
    return format_of_name(path) == FORMAT_GLTF || !strchr(text, '}') ? &known[FORMAT_GLTF] : &other_json;
}

static const Format *detect_markup(const char *text) {
    if (strstr(text, "<COLLADA"))
        return &known[FORMAT_COLLADA];
    if (strcasestr(text, "ifcXML"))
        return &ifc;
    return strcasestr(text, "<html") || strcasestr(text, "<!doctype html") ? &web_page : NULL;
}

static bool starts_with(const char *text, const char *start) {
    return strncasecmp(text, start, strlen(start)) == 0;
}

static bool has_obj_line(const char *text) {
    for (; *text; text += strcspn(text, "\r\n")) {
        text += strspn(text, " \t\r\n");
        if (starts_with(text, "mtllib "))
            return true;
        if (*text != 'v' || !isblank((uint8_t)text[1]))
            continue;
        char *end = NULL;
        strtod(text + 1, &end);
        if (end > text + 1)
            return true;
    }
    return false;
}

static const Format *detect_text(const char *text, const char *path) {
    text += strspn(text, " \t\r\n");
    if (*text == '{')
        return detect_json(text, path);
    if (*text == '<')
        return detect_markup(text);
    if (starts_with(text, "--") && strcasestr(text, "\r\nContent-Disposition:"))
        return &known[FORMAT_FORM];
    if (starts_with(text, "ISO-10303-21")) {
        const char *schema = strstr(text, "FILE_SCHEMA");
        const char *quote = schema ? strchr(schema, '\'') : NULL;
        return quote && starts_with(quote, "'IFC") ? &ifc : &step;
    }
    if (starts_with(text, "version https://git-lfs"))
        return &lfs_pointer;
    if (starts_with(text, "ply") && isspace((uint8_t)text[3]))
        return &known[FORMAT_PLY];
    if (starts_with(text, "solid"))
        return &known[FORMAT_STL];
    if (starts_with(text, "; FBX") || strstr(text, "FBXHeaderExtension:"))
        return &known[FORMAT_FBX];
    if (starts_with(text, "HEAD") && (strstr(text, "\nMODL") || format_of_name(path) == FORMAT_FOREIGN))
        return &rvm;
    return has_obj_line(text) ? &known[FORMAT_OBJ] : NULL;
}

const Format *format_detect(Bytes bytes, const char *path) {
    if (bytes.size == 0)
        return &empty;
    if (bytes.size > 84 && bytes.size == 84 + 50 * (size_t)bytes_uint32(bytes, 80))
        return &known[FORMAT_STL]; /* whatever its free-form header holds */
    Bytes head = bytes_slice(bytes, 0, FORMAT_HEAD_SIZE);
    const Format *format = detect_signature(head);
    if (format)
        return format;
    Arena arena = {0};
    Bytes text = text_decode(head, &arena);
    format = detect_text(arena_printf(&arena, "%.*s", (int)text.size, text.data), path);
    arena_free(&arena);
    if (format)
        return format;
    if (format_is_binary_stl(bytes))
        return &known[FORMAT_STL];
    if (strcasecmp(path_extension(path), "rvm") == 0)
        return &rvm;
    /* Only these have no mark of their own. */
    FormatKind named = format_of_name(path);
    return &known[named == FORMAT_STL || named == FORMAT_OBJ || named == FORMAT_FOREIGN ? named
                                                                                        : FORMAT_UNKNOWN];
}
