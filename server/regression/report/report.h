/* Tells of a check's verdicts: on a terminal, and in the files of a report. Names stay text in all of them.
 */
#pragma once

#include <stdio.h>

#include "server/regression/verdict.h"

typedef struct Verdicts {
    const ViewSuite *suite;
    ARRAY(Verdict) list;
} Verdicts;

size_t verdicts_count(const Verdicts *verdicts, VerdictStatus status);
/* Appends a line such as "3 views: 2 passed, 1 failed", without its line break. */
void verdicts_sum_up(const Verdicts *verdicts, Buffer *text);
/* Appends the verdict's first `most` culprits and its notes as plain text, each on an indented line. */
void verdict_explain(const Verdict *verdict, size_t most, Buffer *text);

void report_print(const Verdict *verdict, FILE *stream);

/* Writes index.html, junit.xml and report.json into a folder that exists; and for each view that did not
 * pass, its picture and the difference. */
bool report_write(const Verdicts *verdicts, const char *folder, Error *error);
void report_write_html(const Verdicts *verdicts, Buffer *html);

/* Appends text for an element or a quoted attribute of HTML or XML. What XML cannot hold becomes '?'. */
void markup_write_text(Buffer *markup, const char *text);
