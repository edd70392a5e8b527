/* 3MF packages: a zip round XML model parts. Assimp 5.2 is not used for them, because it loses names, units
 * and colour groups, and cannot follow a component into another part, as slicers' project files need. */
#pragma once

#include "scene/import/reader.h"

/* Whether the zip that is mounted is a 3MF package. */
bool package_is_mounted(Source *source);
/* Reads the mounted package. */
bool package_read(const Reader *reader);
