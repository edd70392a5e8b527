#include "tests/support/process.h"

#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "scene/base/arena.h"
#include "scene/base/file.h"
#include "scene/base/memory.h"
#include "tests/support/suite.h"

static Arena texts;

const char *program_path(void) {
    char self[PATH_MAX] = "";
    ck_assert(readlink("/proc/self/exe", self, sizeof self - 1) > 0);
    const char *tests = NULL;
    for (const char *next = self; (next = strstr(next, "/tests/")); next++)
        tests = next;
    ck_assert_msg(tests, "%s is not in a build's tests folder", self);
    return arena_printf(&texts, "%.*s/partshot", (int)(tests - self), self);
}

pid_t process_start(const char *const *argv, const char *output_path, const char *errors_path) {
    int output = open(output_path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    int errors = open(errors_path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    ck_assert(output >= 0 && errors >= 0);
    pid_t pid = fork();
    if (pid == 0) {
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        dup2(output, STDOUT_FILENO);
        dup2(errors, STDERR_FILENO);
        execvp(argv[0], (char *const *)argv);
        _exit(127);
    }
    close(output);
    close(errors);
    ck_assert(pid > 0);
    return pid;
}

int process_wait(pid_t pid) {
    int status = 0;
    ck_assert_int_eq(waitpid(pid, &status, 0), pid);
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

bool process_has_ended(pid_t pid) {
    siginfo_t child = {0};
    return waitid(P_PID, (id_t)pid, &child, WEXITED | WNOHANG | WNOWAIT) != 0 || child.si_pid != 0;
}

const char *text_of_file(const char *path) {
    Buffer contents = {0};
    Error unreadable;
    file_read(path, &contents, &unreadable);
    const char *text = contents.size ? arena_copy(&texts, contents.bytes, contents.size + 1) : "";
    buffer_free(&contents);
    return text;
}

Outcome program_run(const char *const *arguments) {
    ARRAY(const char *) argv = {0};
    ARRAY_PUSH(argv, program_path());
    for (; *arguments; arguments++)
        ARRAY_PUSH(argv, *arguments);
    ARRAY_PUSH(argv, NULL);
    const char *output = scratch_path("program.out");
    const char *errors = scratch_path("program.err");
    int status = process_wait(process_start(argv.items, output, errors));
    ARRAY_FREE(argv);
    return (Outcome){status, text_of_file(output), text_of_file(errors)};
}
