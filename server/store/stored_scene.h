/* Opens the current revision of a stored scene, and rebuilds its packed file if need be. */
#pragma once

#include <stdatomic.h>

#include "scene/import_limits.h"
#include "server/store/directory.h"

/* Returns a scene with one reference. It may fail merely because the scene was replaced meanwhile. */
const Scene *stored_scene_open(const Directory *directory, const char *id, ImportLimits limits,
                               const atomic_bool *cancel, Error *error);
