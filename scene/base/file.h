/* Whole files and folders. */
#pragma once

#include "scene/base/buffer.h"
#include "scene/base/error.h"

/* Appends the file's bytes to `contents`. Pipes work too. */
bool file_read(const char *path, Buffer *contents, Error *error);
bool file_write(const char *path, const void *bytes, size_t size, Error *error);
/* Writes all of `bytes` to a descriptor; on failure errno says why. */
bool file_write_all(int descriptor, const void *bytes, size_t size);

/* Makes a folder and its missing parents. */
bool folder_create(const char *path, Error *error);
/* Makes a private folder under $TMPDIR, and returns its path, to be freed. */
char *folder_create_temporary(Error *error);
/* Removes a file, or a folder with all in it, without following links. Returns false if something is left. */
bool folder_remove(const char *path);
