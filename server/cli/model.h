/* Loads a model that the command line names, with a progress bar on a terminal. Its scratch files are gone
 * when it returns, and also when a signal ends the process meanwhile. */
#pragma once

#include "scene/import_limits.h"
#include "scene/scene.h"

#define DEMO_ID "demo"
#define MODEL_UP_HELP "the model's up axis (default: as its format says)"

typedef struct ModelDesc {
    const char *path; /* a file or a folder; DEMO_ID is the built-in plant, unless a file has that name */
    UpAxis up;
    ImportLimits limits;
} ModelDesc;

/* Returns a scene with one reference. Call it from one thread at a time. */
const Scene *model_load(const ModelDesc *desc, Error *error);

/* Packs the built-in plant into a file, and so needs no scratch folder. */
bool model_pack_demo(const char *packed_path, Error *error);

/* The id of a model: its file's stem, or its folder's name. */
const char *model_id(const char *path, Arena *arena);
