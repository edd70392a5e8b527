/* One XML model part of a 3MF package. Meshes go straight into the draft; the rest is kept for placing them.
 */
#pragma once

#include "scene/base/hash_table.h"
#include "scene/import/reader.h"

/* A component of an object, or an item of the build. */
typedef struct Reference {
    const char *part; /* as the file spells it */
    uint32_t id;
    Affine transform;
} Reference;

typedef struct Resource {
    const char *name;
    ARRAY(Color) colors; /* of a group of materials or colours */
    ARRAY(Reference) components;
    bool has_mesh;
    DraftPlacement mesh;
} Resource;

typedef struct Package {
    const Reader *reader;
    Arena arena;
    ARRAY(Resource) resources; /* the first is the build, whose components are its items */
    HashTable by_id;           /* positions in `resources`, by resource_key */
} Package;

static inline Hash resource_key(const char *part_path, uint32_t id) {
    Hash key = {id, 0};
    hash_add(&key, part_path, strlen(part_path));
    return key;
}

/* The unit and the build are taken from the root part only. */
bool part_read(Package *package, const SourceFile *file, bool is_root);
