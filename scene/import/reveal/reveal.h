/* Cognite Reveal's sector models, version 9: a scene.json and a GLB for each sector. The files hold tree
 * indices but no hierarchy, so each index in use becomes a child of the root. Reveal's own sectors are not
 * kept: the builder cuts new ones. */
#pragma once

#include "scene/import/gltf/gltf.h"

/* `file` is the scene.json. On failure it is the file at fault. */
bool reveal_read_model(const Reader *reader, SourceFile *file);

/* Whether a glTF document is a sector, which an ordinary reader would misread. */
bool reveal_is_sector(const Gltf *gltf);
/* Reads a sector that came without its scene.json, in metres. */
bool reveal_read_lone_sector(Gltf *gltf);
