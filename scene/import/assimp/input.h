/* What Assimp is given for one model, and what has been learned of it on the way. Assimp takes only clean
 * UTF-8, cuts names at their first space, holds coordinates as floats, and reads some truncated files without
 * a word; the input_prepare_* functions make up for that. */
#pragma once

#include "scene/base/buffer.h"
#include "scene/base/hash_table.h"
#include "scene/import/format.h"
#include "scene/import/reader.h"

/* The one sidecar that Assimp can open. */
#define INPUT_MATERIALS_NAME "materials.mtl"
/* Followed by a number, it stands in Assimp's scene for that node of the draft, which exists already. */
#define INPUT_NODE_PREFIX "$node"

typedef struct Input {
    const Reader *reader;
    FormatKind kind;
    const char *path;
    Bytes bytes; /* the file's at first; then, it may be, those of `rewritten` */
    Buffer rewritten;
    Buffer materials;           /* all of an OBJ's MTL files */
    const char *materials_path; /* of the first of them, or NULL */
    HashTable material_names;   /* those that they define */
    ARRAY(Color) face_colors;   /* of a PLY file, which Assimp leaves out */
    bool has_origin;
    Vec3 origin; /* taken off every position */
    Arena arena;
} Input;

bool input_prepare_obj(Input *input);
bool input_prepare_stl(Input *input);
bool input_prepare_ply(Input *input);

/* Takes the next line that is not blank from `text`, whatever ends it, and puts it in `line` without the
 * white space round it. Returns false at the end. */
bool input_next_line(Bytes *text, Buffer *line);
/* If the line's first word is `keyword`, in any case, returns what follows it; else NULL. */
const char *input_after_keyword(const char *line, const char *keyword);
/* Rewrites a line that starts with three coordinates. Far from zero, they are taken from the first such
 * point, so that floats keep their detail. Returns false when they are not three numbers. */
bool input_append_point(Input *input, const char *keyword, const char *coordinates);
/* Makes `rewritten` the bytes to hand over. */
void input_use_rewritten(Input *input);
