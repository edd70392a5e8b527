/* Starts this program again as an importer child, with no secrets in its environment and no descriptors but
 * those of protocol.h. Unlike a bare fork, that is safe in a process with threads. */
#pragma once

#include <sys/types.h>

#include "scene/base/error.h"

typedef struct Child {
    pid_t process;
    int channel;
} Child;

/* `model` is a descriptor to hand on; it stays open. */
bool child_start(Child *child, int model, Error *error);
/* Ends the child if it still runs, and returns its wait status. */
int child_finish(Child *child);
