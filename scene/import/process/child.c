/* The child's side of import_run. */
#include <cJSON.h>
#include <libgen.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/prctl.h>
#include <unistd.h>

#include "scene/base/file.h"
#include "scene/import/load.h"
#include "scene/import/process/protocol.h"
#include "scene/import/process/sandbox.h"

/* A step's part of the whole import's progress. */
typedef struct Step {
    double start, end;
    double reported;
} Step;

static void report_progress(void *context, const char *activity, double fraction) {
    Step *step = context;
    if (fraction > 0 && fraction < 1 && fraction - step->reported < 0.005)
        return;
    step->reported = fraction;
    ChildReport report = {.fraction = step->start + (step->end - step->start) * fraction};
    snprintf(report.activity, sizeof report.activity, "%s", activity);
    file_write_all(CHILD_CHANNEL, &report, sizeof report);
}

/* cJSON would report a failed allocation as a syntax error. */
static void *allocate_or_exit(size_t size) {
    return memory_resize(NULL, size, 1);
}

static void import(const ChildRequest *request, Error *error) {
    Step reading = {.end = 0.3};
    Step building = {.start = 0.3, .end = 1};
    Draft *draft = draft_create(&request->limits);
    LoadDesc load = {.descriptor = CHILD_MODEL,
                     .name = request->name,
                     .folder = *request->folder ? request->folder : NULL,
                     .progress = {report_progress, &reading}};
    if (!draft_load(&load, draft, error))
        return;
    if (request->up != UP_UNKNOWN)
        draft->up = request->up;
    BuildDesc build = {draft, request->output, request->revision, {report_progress, &building}};
    scene_build(&build, error);
}

void import_serve_if_child(int argc, char **argv) {
    if (argc != 2 || strcmp(argv[1], CHILD_ARGUMENT) != 0)
        return;
    close(CHILD_PROGRAM);
    prctl(PR_SET_NAME, "partshot-import");
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    signal(SIGXFSZ, SIG_IGN); /* a file past the size limit is then a full disk, not a crash */
    ChildRequest request;
    if (read(CHILD_CHANNEL, &request, sizeof request) != sizeof request || getppid() != request.parent)
        _exit(EXIT_FAILURE);
    sandbox_enter(&(SandboxDesc){.memory_bytes = request.limits.memory_bytes,
                                 .readable = *request.folder ? request.folder : NULL,
                                 .writable = dirname(strdupa(request.output))});
    cJSON_InitHooks(&(cJSON_Hooks){allocate_or_exit, free});

    ChildReport report = {.final = true};
    import(&request, &report.error);
    /* Exiting frees the draft faster than draft_destroy would. */
    _exit(file_write_all(CHILD_CHANNEL, &report, sizeof report) ? EXIT_SUCCESS : EXIT_FAILURE);
}
