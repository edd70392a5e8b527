/* OBJ, STL, PLY, FBX and COLLADA, through Assimp. Assimp opens no file itself: it is handed a cleaned
 * copy in memory, under a name that chooses its reader, so that none of its other readers ever runs. */
#pragma once

#include "scene/import/format.h"
#include "scene/import/reader.h"

bool assimp_read(const Reader *reader, FormatKind kind, const SourceFile *file);
