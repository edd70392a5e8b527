/* Packs a model that is several files into a zip, for uploading. */
#pragma once

#include "scene/base/buffer.h"
#include "scene/base/error.h"

/* A folder goes whole. A file takes along those in and below its folder that it names, or that an MTL file
 * which it names does. The zip stays empty when the file names none. */
bool bundle_model(const char *path, Buffer *zip, Error *error);
