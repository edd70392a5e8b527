/* A progress bar on standard error. It shows only on a terminal, and only once the work has taken a while.
 *
 *     progress_bar_begin → hand the Progress to an import or a build → progress_bar_end */
#pragma once

#include "scene/builder/builder.h"

typedef struct ProgressBar {
    const char *label;
    double due_ms; /* when it may be drawn next */
    bool is_shown;
} ProgressBar;

Progress progress_bar_begin(ProgressBar *bar, const char *label);
/* Wipes the bar's line. */
void progress_bar_end(ProgressBar *bar);
