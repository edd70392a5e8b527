/* Reads a regression suite: the views to check, and the models that they show. */
#pragma once

#include <cJSON.h>

#include "api/request.h"
#include "server/regression/blame.h"

typedef struct SuiteModel {
    const char *name; /* as the suite writes it */
    const char *path; /* from the working folder */
    UpAxis up;
} SuiteModel;

typedef struct SuiteView {
    const char *name;
    const char *file_stem;          /* the name, made fit for a file */
    size_t models[VIEW_MAX_LAYERS]; /* for each layer, a place in the suite's */
    size_t layer_count;
    const cJSON *request;      /* known to be valid */
    bool has_automatic_camera; /* some camera depends on the model's bounds */
    int sheet_columns;         /* 0 unless it has `views` */
    Tolerance tolerance;
    Ignored ignored;
} SuiteView;

typedef struct ViewSuite {
    const char *path, *baseline_folder;
    ARRAY(SuiteView) views;
    ARRAY(SuiteModel) models; /* each once */
    cJSON *document;
    Arena arena;
} ViewSuite;

/* An error names the field at fault. Free the suite either way. */
bool suite_read(const char *path, RequestLimits limits, ViewSuite *suite, Error *error);
void suite_close(ViewSuite *suite);

/* Keeps the views that any filter takes: those of that very name if there are any, else those that match it
 * as a pattern with * and ?, or contain it. A filter that takes none is an error. */
bool suite_filter(ViewSuite *suite, const char *const *filters, size_t count, Error *error);
