/* `partshot check`: draws a suite's views, and compares each with its baseline. */
#include "scene/base/file.h"
#include "server/cli/commands.h"
#include "server/regression/report/report.h"

typedef struct Settings {
    bool update;
    const char *report;
    TextList filters;
    StudioDesc studio;
} Settings;

static const Option check_options[] = {
    {"update", OPTION_SWITCH, offsetof(Settings, update), .letter = 'u',
     .help = "write the baselines instead of comparing with them"},
    {"filter", OPTION_LIST, offsetof(Settings, filters), "NAME", .letter = 'f',
     .help = "take only the views of this name, part of a name, or pattern with * and ?; may be repeated"},
    {"report", OPTION_TEXT, offsetof(Settings, report), "DIR",
     .help = "write index.html, junit.xml and report.json into this folder"},
    {"server", OPTION_TEXT, offsetof(Settings, studio.server), "URL",
     .help = "let a running daemon draw; the models are uploaded to it for the run"},
    {0},
};

static const Option access_options[] = {
    {"token", OPTION_TEXT, offsetof(StudioDesc, token), "TOKEN",
     .help = "the daemon's token, if it asks for one"},
    {0},
};

static ExitStatus conclude(const Verdicts *verdicts, const Settings *settings) {
    Error error = {0};
    bool reported = !settings->report || report_write(verdicts, settings->report, &error);
    Buffer summary = {0};
    verdicts_sum_up(verdicts, &summary);
    printf("%s\n", summary.bytes);
    buffer_free(&summary);
    size_t failed = verdicts_count(verdicts, VERDICT_FAILED);
    if (settings->report && reported)
        printf("The report is %s/index.html\n", settings->report);
    if (failed > 0)
        printf("%sIf the changes are meant, run this again with --update.\n",
               settings->report ? "" : "--report DIR shows the pictures. ");
    if (!reported)
        return command_fail(&error);
    if (verdicts_count(verdicts, VERDICT_ERROR) > 0)
        return EXIT_TROUBLE;
    return failed + verdicts_count(verdicts, VERDICT_MISSING) > 0 ? EXIT_DIFFERENT : EXIT_DONE;
}

static ExitStatus check_suite(const ViewSuite *suite, Settings *settings) {
    Error error = {0};
    settings->studio.suite = suite;
    Studio *studio =
        (settings->studio.server ? studio_open_remote : studio_open_local)(&settings->studio, &error);
    if (!studio)
        return command_fail(&error);
    Verdicts verdicts = {.suite = suite};
    for (size_t i = 0; i < suite->views.count; i++) {
        Verdict verdict = verdict_reach(suite, &suite->views.items[i], studio, settings->update);
        report_print(&verdict, verdict.status == VERDICT_ERROR ? stderr : stdout);
        ARRAY_PUSH(verdicts.list, verdict);
    }
    studio->close(studio);
    ExitStatus status = conclude(&verdicts, settings);
    for (size_t i = 0; i < verdicts.list.count; i++)
        verdict_free(&verdicts.list.items[i]);
    free(verdicts.list.items);
    return status;
}

ExitStatus command_check(int argc, char **argv) {
    Settings settings = {0};
    Usage usage = {
        .synopsis = "check SUITE.json [--update] [--report DIR] [OPTIONS]",
        .description = "Draw each view of a suite, compare it with its baseline, and tell which parts were "
                       "added, removed, "
                       "moved, reshaped or recoloured. A suite is {\"views\": [{\"name\": \"pump\", "
                       "\"model\": \"plant.glb\", "
                       "\"request\": {...}}]}, with paths from its own folder; a view may add \"tolerance\": "
                       "{\"levels\": 5, "
                       "\"pixels\": 4, \"percent\": 0} and \"ignore\": [names]. The baselines lie in "
                       "baselines/ beside it. "
                       "The exit status is 0 when all pass, 1 for a difference or a missing baseline, and 2 "
                       "for anything else.",
        .examples = "partshot check suite.json --update\n"
                    "partshot check suite.json --report report\n"
                    "partshot check suite.json --filter 'pump*' --server http://127.0.0.1:8080",
        .groups = {{"Options", check_options, &settings, false},
                   {"With --server", access_options, &settings.studio, true},
                   {"Renderer", engine_options, &settings.studio.engine, true},
                   {"Request limits", request_limit_options, &settings.studio.request_limits, true},
                   {"Import limits", import_limit_options, &settings.studio.import_limits, true}},
        .min_operands = 1,
        .max_operands = 1,
    };
    Arguments arguments = options_parse(&usage, argc, argv);
    ViewSuite suite;
    Error error = {0};
    bool ready = suite_read(arguments.operands.items[0], settings.studio.request_limits, &suite, &error) &&
                 suite_filter(&suite, settings.filters.items, settings.filters.count, &error) &&
                 (!settings.report || folder_create(settings.report, &error));
    ExitStatus status = ready ? check_suite(&suite, &settings) : command_fail(&error);
    suite_close(&suite);
    arguments_free(&arguments);
    return status;
}
