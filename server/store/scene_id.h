/* Scene ids. An id is also the name of the scene's folder, so the rule is what makes a safe file name. */
#pragma once

#include "scene/base/arena.h"
#include "scene/base/error.h"

enum {
    SCENE_ID_MAX_BYTES = 255
};

bool scene_id_check(const char *id, Error *error);

/* The nearest valid id to a file's stem: what an id cannot hold becomes '_'. */
const char *scene_id_mend(const char *stem, Arena *arena);
