/* Loads the models that `partshot serve` is given, and the demo plant, and mounts them in the store. */
#pragma once

#include "server/service.h"

/* A model that is named and fails is an error. One that is only found in a folder is a warning. */
bool serve_models(Service *service, TextList paths, const atomic_bool *cancel, Error *error);
