/* Saves a draft as binary glTF, such that importing the file gives the same tree indices and triangles.
 *
 * Names, properties, hierarchy, materials, textures and every vertex attribute are kept, and meshes stay
 * shared. Cameras, lights and stated tree indices are left out, and coordinates are written as they are,
 * whatever the draft's up axis and unit. glTF has no place for geometry on the root: that goes into one more
 * node, after all the others. */
#pragma once

#include "scene/draft.h"

/* Fails with the draft's own error, if it has one. */
bool glb_write(const Draft *draft, const char *path, Error *error);
