/* Finds nodes by name. A pattern takes * and ?. Matches in exact case win; else case is ignored; else the
 * pattern is read as the end of a path, such as "P-101A / Motor". Subtrees are not added. */
#pragma once

#include "render/stage/catalog.h"

IndexSet names_find(const Scene *scene, const char *pattern, Arena *arena);
/* The same, for many searches of one catalog_of_names. */
IndexSet names_search(Catalog *names, const char *pattern);
