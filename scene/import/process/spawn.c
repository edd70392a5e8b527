#include "scene/import/process/spawn.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "scene/import/process/protocol.h"

enum {
    HANDED_COUNT = CHILD_PROGRAM - CHILD_CHANNEL + 1
};

/* The variables that a program needs merely to start as this one did. */
static const char *const kept_variables[] = {
    "LD_LIBRARY_PATH=", "ASAN_OPTIONS=", "UBSAN_OPTIONS=", "TSAN_OPTIONS="};

static void keep_variables(char *kept[COUNT_OF(kept_variables)]) {
    for (size_t i = 0; i < COUNT_OF(kept_variables); i++) {
        char **variable = environ;
        while (*variable && strncmp(*variable, kept_variables[i], strlen(kept_variables[i])) != 0)
            variable++;
        if (*variable)
            *kept++ = *variable;
    }
}

/* Returns 0, or an errno. `handed` must lie above the places that they are moved to. */
static int spawn(pid_t *process, const int handed[HANDED_COUNT]) {
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    for (int i = 0; i < HANDED_COUNT; i++)
        posix_spawn_file_actions_adddup2(&actions, handed[i], CHILD_CHANNEL + i);
    posix_spawn_file_actions_addclosefrom_np(&actions, CHILD_CHANNEL + HANDED_COUNT);
    /* What libraries print must not get into the parent's log, but a sanitizer's report should. */
    for (int standard = 0; standard <= (CHILD_SANITIZED ? STDOUT_FILENO : STDERR_FILENO); standard++)
        posix_spawn_file_actions_addopen(&actions, standard, "/dev/null", O_RDWR, 0);

    /* In a group of its own, it outlasts the Ctrl-C that lets a daemon drain. */
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    sigset_t signals;
    sigemptyset(&signals);
    posix_spawnattr_setsigmask(&attributes, &signals);
    sigfillset(&signals);
    posix_spawnattr_setsigdefault(&attributes, &signals);
    posix_spawnattr_setflags(&attributes,
                             POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF);

    char program[32];
    snprintf(program, sizeof program, "/proc/self/fd/%d", CHILD_PROGRAM);
    char *arguments[] = {"partshot", CHILD_ARGUMENT, NULL};
    char *environment[COUNT_OF(kept_variables) + 1] = {0};
    keep_variables(environment);
    int cause = posix_spawn(process, program, &actions, &attributes, arguments, environment);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    return cause;
}

static int spawn_with_copies(pid_t *process, const int originals[HANDED_COUNT]) {
    int copies[HANDED_COUNT];
    int cause = 0;
    for (int i = 0; i < HANDED_COUNT; i++) {
        copies[i] = fcntl(originals[i], F_DUPFD_CLOEXEC, CHILD_CHANNEL + HANDED_COUNT);
        cause = copies[i] < 0 ? errno : cause;
    }
    cause = cause ? cause : spawn(process, copies);
    for (int i = 0; i < HANDED_COUNT; i++)
        if (copies[i] >= 0)
            close(copies[i]);
    return cause;
}

bool child_start(Child *child, int model, Error *error) {
    /* Opened here and not by the child, this is the real program even under valgrind. */
    int program = open("/proc/self/exe", O_PATH | O_CLOEXEC);
    if (program < 0)
        return error_set_errno(error, "start the importer through", "/proc, which must be mounted");
    int ends[2];
    int cause = socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends) == 0 ? 0 : errno;
    if (!cause) {
        child->channel = ends[0];
        cause = spawn_with_copies(&child->process, (int[]){ends[1], model, program});
        close(ends[1]);
        if (cause)
            close(ends[0]);
    }
    close(program);
    errno = cause;
    return !cause || error_set_errno(error, "start", "the importer");
}

int child_finish(Child *child) {
    /* A process that is exiting already keeps the status that it had. */
    kill(child->process, SIGKILL);
    close(child->channel);
    int status = 0;
    while (waitpid(child->process, &status, 0) < 0 && errno == EINTR)
        continue;
    return status;
}
