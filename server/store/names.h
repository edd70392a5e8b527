/* Lists of file names and ids. */
#pragma once

#include "scene/base/arena.h"
#include "scene/base/memory.h"

typedef ARRAY(const char *) Names;

/* Appends the names in a folder, in no order; none if it cannot be read. They live in `arena`. */
void names_read_folder(Names *names, const char *path, Arena *arena);
/* By their bytes, dropping repeats. */
void names_sort(Names *names);
