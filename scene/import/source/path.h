/* Paths as models and archives spell them: with either slash, and in whatever letter case. */
#pragma once

#include <stdbool.h>

#include "scene/base/arena.h"

/* What follows the last slash. */
const char *path_name(const char *path);
/* What follows the name's last dot, or the empty string. */
const char *path_extension(const char *path);
/* How many folders a plain path passes through. */
int path_depth(const char *path);
/* Whether it starts at a root, a drive or a URL's scheme. */
bool path_is_absolute(const char *path);
/* Whether it passes through a hidden file or folder, or those that macOS adds to a zip. */
bool path_is_hidden(const char *path);

/* The plain form of `reference`, taken from the folder of the file `from`: forward slashes, and no `.` or
 * `..`. NULL when it climbs above the root. */
char *path_resolve(const char *from, const char *reference, Arena *arena);

/* A key that is equal for spellings that Windows or macOS would take for one file: it leaves out letter case
 * and accents, which macOS stores as separate characters. */
char *path_fold(const char *path, Arena *arena);
