#include "scene/import/process/sandbox.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/landlock.h>
#include <seccomp.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "scene/base/file.h"
#include "scene/base/memory.h"
#include "scene/import/process/protocol.h"

enum {
    NICENESS = 5 /* renders go first */
};

static void lower_limit(int resource, rlim_t value) {
    struct rlimit limit = {0};
    if (getrlimit(resource, &limit) == 0) {
        limit.rlim_cur = limit.rlim_max = MIN(limit.rlim_cur, value);
        setrlimit(resource, &limit);
    }
}

static void limit_resources(uint64_t memory_bytes) {
    lower_limit(RLIMIT_CORE, 0);
    if (!CHILD_SANITIZED) /* sanitizers map terabytes of shadow memory */
        lower_limit(RLIMIT_DATA, memory_bytes);
    setpriority(PRIO_PROCESS, 0, getpriority(PRIO_PROCESS, 0) + NICENESS);
    /* When the whole machine runs short, the kernel is to end this process and not its parent. */
    file_write("/proc/self/oom_score_adj", "1000", 4, &(Error){0});
}

static bool allow_folder(int rules, const char *folder, uint64_t access) {
    struct landlock_path_beneath_attr rule = {access, open(folder, O_PATH | O_CLOEXEC)};
    if (rule.parent_fd < 0)
        return true; /* nothing is there to allow */
    bool added = syscall(SYS_landlock_add_rule, rules, LANDLOCK_RULE_PATH_BENEATH, &rule, 0) == 0;
    close(rule.parent_fd);
    return added;
}

static void confine_files(const SandboxDesc *desc) {
    const uint64_t reading = LANDLOCK_ACCESS_FS_READ_FILE | LANDLOCK_ACCESS_FS_READ_DIR;
    const uint64_t writing = LANDLOCK_ACCESS_FS_READ_FILE | LANDLOCK_ACCESS_FS_WRITE_FILE |
                             LANDLOCK_ACCESS_FS_MAKE_REG | LANDLOCK_ACCESS_FS_REMOVE_FILE;
    /* Every right of Landlock's first version. */
    struct landlock_ruleset_attr handled = {.handled_access_fs = 2 * LANDLOCK_ACCESS_FS_MAKE_SYM - 1};
    int rules = (int)syscall(SYS_landlock_create_ruleset, &handled, sizeof handled, 0);
    if (rules < 0)
        return;
    if (allow_folder(rules, desc->writable, writing) &&
        (!desc->readable || allow_folder(rules, desc->readable, reading)))
        syscall(SYS_landlock_restrict_self, rules, 0);
    close(rules);
}

static void forbid_system_calls(void) {
    static const int forbidden[] = {SCMP_SYS(socket),
                                    SCMP_SYS(socketpair),
                                    SCMP_SYS(connect),
                                    SCMP_SYS(io_uring_setup),
                                    SCMP_SYS(execve),
                                    SCMP_SYS(execveat),
                                    SCMP_SYS(ptrace),
                                    SCMP_SYS(process_vm_readv),
                                    SCMP_SYS(process_vm_writev),
                                    SCMP_SYS(pidfd_getfd),
                                    SCMP_SYS(pidfd_send_signal),
                                    SCMP_SYS(kill),
                                    SCMP_SYS(truncate),
                                    SCMP_SYS(unshare)};
    scmp_filter_ctx filter = seccomp_init(SCMP_ACT_ALLOW);
    if (!filter)
        return;
    for (size_t i = 0; i < COUNT_OF(forbidden); i++)
        seccomp_rule_add(filter, SCMP_ACT_ERRNO(EPERM), forbidden[i], 0);
    seccomp_load(filter);
    seccomp_release(filter);
}

void sandbox_enter(const SandboxDesc *desc) {
    limit_resources(desc->memory_bytes);
    prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0);
    confine_files(desc);
    forbid_system_calls();
}
