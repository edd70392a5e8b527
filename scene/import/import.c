/* The parent's side of an import: it starts the child, watches it, and words how it ended. */
#include "scene/import/import.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <libgen.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "scene/base/clock.h"
#include "scene/import/process/protocol.h"
#include "scene/import/process/spawn.h"
#include "scene/import/source/path.h"

enum {
    CANCEL_POLL_MS = 50
};

/* Fills in the request's name and folder. */
static void locate_model(const ImportDesc *desc, bool is_folder, ChildRequest *request) {
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s", desc->path);
    const char *name = basename(path);
    if (desc->filename && *path_name(desc->filename))
        name = path_name(desc->filename);
    else if (desc->standalone)
        name = "the upload";
    snprintf(request->name, sizeof request->name, "%s", name);
    if (is_folder || !desc->standalone)
        if (!realpath(is_folder ? path : dirname(path), request->folder))
            *request->folder = '\0';
}

/* Returns the model's descriptor, or -1. */
static int prepare(const ImportDesc *desc, ChildRequest *request, Error *error) {
    int model = open(desc->path, O_RDONLY | O_CLOEXEC);
    struct stat status = {0};
    int cause = model < 0 || fstat(model, &status) != 0 ? errno : 0;
    locate_model(desc, S_ISDIR(status.st_mode), request);
    snprintf(request->output, sizeof request->output, "%s.partial", desc->packed_path);
    const char *shown = desc->standalone ? request->name : desc->path;
    errno = cause;
    if (cause == ENOENT)
        error_set(error, ERROR_MISSING_FILE, "cannot open %s: there is no such file; check the path", shown);
    else if (cause)
        error_set_errno(error, "open", shown);
    return model;
}

/* Returns false when the child has gone. Nothing that it sends is trusted. */
static bool receive(const Child *child, ChildReport *report) {
    if (recv(child->channel, report, sizeof *report, 0) != sizeof *report)
        return false;
    report->activity[sizeof report->activity - 1] = '\0';
    report->error.detail[sizeof report->error.detail - 1] = '\0';
    return (unsigned)report->error.code < ERROR_CODE_COUNT;
}

/* Passes on the child's error without the path of the packed file, which is the server's business. */
static bool accept_verdict(const ChildRequest *request, const Error *verdict, Error *error) {
    const char *detail = verdict->detail;
    const char *path = strstr(detail, request->output);
    if (path)
        return error_set(error, verdict->code, "%.*sthe packed form of %s%s", (int)(path - detail), detail,
                         request->name, path + strlen(request->output));
    return verdict->code == ERROR_NONE || error_set(error, verdict->code, "%s", detail);
}

/* Fails with ERROR_IMPORT_CRASHED, still to be explained, when the child ends without a verdict. */
static bool watch(const ImportDesc *desc, const ChildRequest *request, const Child *child, Error *error) {
    double deadline = clock_ms() + 1e3 * (double)request->limits.seconds;
    while (!desc->cancel || !atomic_load(desc->cancel)) {
        if (clock_ms() > deadline)
            return error_set(error, ERROR_LIMIT_EXCEEDED,
                             "importing %s took longer than the limit of %" PRIu64
                             " s; raise it with --import-timeout",
                             request->name, request->limits.seconds);
        if (poll(&(struct pollfd){.fd = child->channel, .events = POLLIN}, 1, CANCEL_POLL_MS) <= 0)
            continue;
        ChildReport report;
        if (!receive(child, &report))
            return error_set(error, ERROR_IMPORT_CRASHED, "the importer has gone");
        if (report.final)
            return accept_verdict(request, &report.error, error);
        if (desc->progress.report)
            desc->progress.report(desc->progress.context, report.activity, report.fraction);
    }
    return error_set(error, ERROR_CANCELLED, "the import of %s was cancelled", request->name);
}

static void explain_death(const ChildRequest *request, int status, Error *error) {
    if (WIFEXITED(status) && WEXITSTATUS(status) == MEMORY_EXIT_STATUS) {
        error_set(error, ERROR_LIMIT_EXCEEDED,
                  "importing %s needs more memory than the limit of %" PRIu64
                  " MiB; raise it with --import-memory",
                  request->name, request->limits.memory_bytes >> 20);
    } else if (WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL) {
        error_set(error, ERROR_IMPORT_CRASHED,
                  "the importer was killed while reading %s, most likely because the machine ran out of "
                  "memory; give it more, or split the model",
                  request->name);
    } else {
        const char *cause = WIFSIGNALED(status) ? sigdescr_np(WTERMSIG(status)) : NULL;
        error_set(error, ERROR_IMPORT_CRASHED,
                  "the importer crashed while reading %s (%s); the file may be damaged: export it again, "
                  "as glTF if you can",
                  request->name, cause ? cause : "it ended without a result");
    }
}

bool import_run(const ImportDesc *desc, Error *error) {
    ChildRequest request = {.parent = getpid(),
                            .up = desc->up,
                            .revision = desc->revision,
                            .limits = import_limits_resolve(desc->limits)};
    int model = prepare(desc, &request, error);
    if (model < 0)
        return false;
    Child child;
    bool started = child_start(&child, model, error);
    close(model);
    if (!started)
        return false;

    send(child.channel, &request, sizeof request, MSG_NOSIGNAL); /* a failure shows as the child's end */
    bool ok = watch(desc, &request, &child, error);
    int status = child_finish(&child);
    if (!ok && error->code == ERROR_IMPORT_CRASHED)
        explain_death(&request, status, error);
    if (ok && rename(request.output, desc->packed_path) != 0)
        ok = error_set_errno(error, "store the packed form of", request.name);
    if (!ok)
        unlink(request.output);
    return ok;
}
