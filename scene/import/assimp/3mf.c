/* Prepares a 3MF package, which is a zip round an XML model. */
#include <strings.h>

#include "scene/import/assimp/assimp.h"
#include "scene/import/assimp/input.h"
#include "scene/import/source/path.h"

enum {
    PART_DEPTH = 3
};

/* The model part nearest the top. Its path is NULL when there is none. */
static SourceEntry find_root_part(Source *source) {
    SourceEntries files = source_list(source, PART_DEPTH);
    SourceEntry root = {0};
    bool has_types = false;
    for (size_t i = 0; i < files.count; i++) {
        const char *path = files.items[i].path;
        has_types |=
            strcasecmp(path, "[Content_Types].xml") == 0 || strcasecmp(path, "3D/3dmodel.model") == 0;
        if (strcasecmp(path_extension(path), "model") == 0 &&
            (!root.path || path_depth(path) < path_depth(root.path)))
            root = files.items[i];
    }
    ARRAY_FREE(files);
    return has_types ? root : (SourceEntry){0};
}

bool assimp_holds_3mf(Source *source) {
    return find_root_part(source).path != NULL;
}

bool input_prepare_3mf(Input *input) {
    input->reader->draft->up = UP_Z;
    return true;
}
