#include "server/cli/progress.h"

#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "scene/base/clock.h"

enum {
    DELAY_MS = 400,
    INTERVAL_MS = 80,
    BAR_WIDTH = 24,
    DEFAULT_COLUMNS = 80
};

#define WIPE_LINE "\r\033[K"

static void draw(void *context, const char *activity, double fraction) {
    ProgressBar *bar = context;
    if (clock_ms() < bar->due_ms)
        return;
    bar->due_ms = clock_ms() + INTERVAL_MS;
    bar->is_shown = true;
    fraction = CLAMP(fraction, 0, 1);
    char filled[BAR_WIDTH + 1] = {0};
    memset(filled, '#', (size_t)(fraction * BAR_WIDTH));
    char line[256];
    snprintf(line, sizeof line, "[%-*s] %3.0f%% %s: %s", BAR_WIDTH, filled, fraction * 100, bar->label,
             activity);
    /* A line that wraps could not be wiped. */
    struct winsize window;
    bool is_known = ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 0;
    fprintf(stderr, WIPE_LINE "%.*s", (is_known ? window.ws_col : DEFAULT_COLUMNS) - 1, line);
}

Progress progress_bar_begin(ProgressBar *bar, const char *label) {
    *bar = (ProgressBar){label, .due_ms = clock_ms() + DELAY_MS};
    return (Progress){isatty(STDERR_FILENO) ? draw : NULL, bar};
}

void progress_bar_end(ProgressBar *bar) {
    if (bar->is_shown)
        fputs(WIPE_LINE, stderr);
    bar->is_shown = false;
}
