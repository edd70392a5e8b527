#include "server/regression/studio/fetch.h"

#include <errno.h>
#include <spawn.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "scene/base/arena.h"
#include "scene/base/file.h"
#include "scene/base/memory.h"

/* Files in memory, which curl inherits and which leave nothing behind. */
typedef enum Channel {
    CHANNEL_HEADERS,
    CHANNEL_REQUEST,
    CHANNEL_RESPONSE,
    CHANNEL_STATUS,
    CHANNEL_COMPLAINTS,
    CHANNEL_COUNT
} Channel;

typedef struct Transfer {
    int descriptors[CHANNEL_COUNT];
    const char *paths[CHANNEL_COUNT];
    Arena arena;
} Transfer;

static bool open_channels(Transfer *transfer, const FetchDesc *desc) {
    bool ok = true;
    for (int i = 0; i < CHANNEL_COUNT; i++) {
        transfer->descriptors[i] = memfd_create("partshot-fetch", 0);
        transfer->paths[i] = arena_printf(&transfer->arena, "/proc/self/fd/%d", transfer->descriptors[i]);
        ok &= transfer->descriptors[i] >= 0;
    }
    const char *headers =
        desc->token ? arena_printf(&transfer->arena, "Authorization: Bearer %s\n", desc->token) : "";
    return ok && file_write_all(transfer->descriptors[CHANNEL_HEADERS], headers, strlen(headers)) &&
           (!desc->body ||
            file_write_all(transfer->descriptors[CHANNEL_REQUEST], desc->body->bytes, desc->body->size));
}

static bool is_loopback(const char *url) {
    const char *host = strstr(url, "://") + strlen("://");
    return !strncmp(host, "127.", 4) || !strncmp(host, "[::1]", 5) ||
           (!strncmp(host, "localhost", 9) && strchr(":/", host[9]));
}

/* Returns an errno, or 0 with curl's wait status. */
static int run_curl(Transfer *transfer, const FetchDesc *desc, int *status) {
    const char *headers = arena_printf(&transfer->arena, "@%s", transfer->paths[CHANNEL_HEADERS]);
    const char *argv[32] = {"curl",
                            "--disable",
                            "--silent",
                            "--show-error",
                            "--globoff",
                            "--proto",
                            "=http,https",
                            "--connect-timeout",
                            "15",
                            "--retry",
                            "4",
                            "--request",
                            desc->method,
                            "--header",
                            headers,
                            "--output",
                            transfer->paths[CHANNEL_RESPONSE],
                            "--write-out",
                            "%{http_code}",
                            "--url",
                            desc->url};
    size_t count = 0;
    while (argv[count])
        count++;
    if (desc->body || desc->body_path) {
        argv[count++] = "--upload-file";
        argv[count++] = desc->body ? transfer->paths[CHANNEL_REQUEST] : desc->body_path;
    }
    if (is_loopback(desc->url)) {
        argv[count++] = "--noproxy";
        argv[count] = "*";
    }
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, transfer->descriptors[CHANNEL_STATUS], STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, transfer->descriptors[CHANNEL_COMPLAINTS], STDERR_FILENO);
    pid_t process = 0;
    int cause = posix_spawnp(&process, argv[0], &actions, NULL, (char *const *)argv, environ);
    posix_spawn_file_actions_destroy(&actions);
    while (cause == 0 && waitpid(process, status, 0) < 0)
        cause = errno == EINTR ? 0 : errno;
    return cause;
}

static const char *first_line(Transfer *transfer, Channel channel) {
    Buffer text = {0};
    file_read(transfer->paths[channel], &text, &(Error){0});
    const char *all = text.bytes ? text.bytes : "";
    const char *line = arena_printf(&transfer->arena, "%.*s", (int)strcspn(all, "\n"), all);
    buffer_free(&text);
    return line;
}

static bool transact(Transfer *transfer, const FetchDesc *desc, Fetched *fetched, Error *error) {
    int status = 0;
    errno = open_channels(transfer, desc) ? run_curl(transfer, desc, &status) : errno;
    if (errno == ENOENT)
        return error_set(error, ERROR_IO, "--server needs the curl program; install the package curl");
    if (errno)
        return error_set_errno(error, "run", "curl");
    if (status != 0)
        return error_set(error, ERROR_IO,
                         "the server does not answer (%s); check --server, and that it is running",
                         first_line(transfer, CHANNEL_COMPLAINTS));
    fetched->status = (int)strtol(first_line(transfer, CHANNEL_STATUS), NULL, 10);
    return file_read(transfer->paths[CHANNEL_RESPONSE], &fetched->body, error);
}

bool fetch(const FetchDesc *desc, Fetched *fetched, Error *error) {
    *fetched = (Fetched){0};
    Transfer transfer = {0};
    bool ok = transact(&transfer, desc, fetched, error);
    for (int i = 0; i < CHANNEL_COUNT; i++)
        if (transfer.descriptors[i] >= 0)
            close(transfer.descriptors[i]);
    arena_free(&transfer.arena);
    if (!ok)
        buffer_free(&fetched->body);
    return ok;
}
