#include <errno.h>

#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>

#include "scene/base/parallel.h"
#include "server/cli/commands.h"
#include "server/cli/serve_models.h"
#include "server/routes/dispatch.h"

static atomic_bool stop_asked, stop_insisted;
static sem_t stop_signalled;

static void on_stop_signal(int number) {
    (void)number;
    if (atomic_exchange(&stop_asked, true))
        stop_insisted = true;
    sem_post(&stop_signalled);
}

static void catch_signals(void) {
    sem_init(&stop_signalled, 0, 0);
    const struct sigaction stop = {.sa_handler = on_stop_signal, .sa_flags = SA_RESTART};
    sigaction(SIGTERM, &stop, NULL);
    sigaction(SIGINT, &stop, NULL);
    if (signal(SIGHUP, SIG_IGN) != SIG_IGN) /* else it runs under nohup */
        sigaction(SIGHUP, &stop, NULL);
    /* These become errors of the write that caused them. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
}

static void prepare_process(void) {
    struct rlimit files;
    if (getrlimit(RLIMIT_NOFILE, &files) == 0) {
        files.rlim_cur = MAX(files.rlim_cur, MIN(files.rlim_max, 1 << 17));
        setrlimit(RLIMIT_NOFILE, &files);
    }
}

/* Overwrites a token where it lies, in the arguments or the environment, which /proc shows to others. */
static void conceal(const char *token) {
    if (token)
        memset((char *)token, '*', strlen(token));
}

static void announce(const Service *service) {
    char address[ADDRESS_TEXT_SIZE];
    address_format(&service->address.socket, address);
    printf("listening on http://%s\n", address);
    fflush(stdout);
}

static ExitStatus serve(const Settings *settings, TextList models) {
    Error error = {0};
    Service *service = service_start(settings, &dispatch_handlers, &error);
    conceal(settings->access.token);
    conceal(settings->access.read_token);
    bool loaded = service && serve_models(service, models, &stop_asked, &error);
    if (loaded) {
        service_set_ready(service);
        announce(service);
        while (sem_wait(&stop_signalled) != 0 && errno == EINTR)
            continue;
        service_drain(service, &stop_insisted);
    }
    service_destroy(service);
    return stop_asked ? EXIT_DONE : command_fail(&error);
}

ExitStatus command_serve(int argc, char **argv) {
    Settings settings = settings_default();
    const Usage usage = {
        .synopsis = "serve [OPTIONS] [MODEL|DIR ...]",
        .description =
            "Serves scenes over HTTP, with a viewer at /. A model named here gets its file's stem as "
            "its id. A DIR is a Reveal model, or a folder of models. SIGTERM or Ctrl-C lets the "
            "requests under way finish; a second one does not.",
        .examples = "partshot serve --demo\n"
                    "partshot serve plant.glb models/\n"
                    "partshot serve --listen :8080 --data /var/lib/partshot --token-file token.txt\n",
        .groups = {{"Options", service_options, &settings, true},
                   {"Tokens", token_options, &settings.access, true},
                   {"Access", access_options, &settings, true},
                   {"Renderer", engine_options, &settings.engine, true},
                   {"Limits on the service", service_limit_options, &settings.limits, true},
                   {"Limits on a request", request_limit_options, &settings.request_limits, true},
                   {"Limits on a model", import_limit_options, &settings.import_limits, true}},
        .max_operands = -1,
    };
    Arguments arguments = options_parse(&usage, argc, argv);
    log_set_level(settings.log_level);
    prepare_process();
    catch_signals();
    ExitStatus status = serve(&settings, arguments.operands);
    arguments_free(&arguments);
    return status;
}
