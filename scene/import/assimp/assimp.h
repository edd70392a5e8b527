/* OBJ, STL, PLY, FBX, 3MF and COLLADA, through Assimp. Assimp opens no file itself: it is handed a cleaned
 * copy in memory, under a name that chooses its reader, so that none of its other readers ever runs. */
#pragma once

#include "scene/import/format.h"
#include "scene/import/reader.h"

/* For 3MF, the source must have the file mounted as a zip. */
bool assimp_read(const Reader *reader, FormatKind kind, const SourceFile *file);

/* Whether the zip that is mounted is a 3MF package. */
bool assimp_holds_3mf(Source *source);
