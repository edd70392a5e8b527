/* "Did you mean": finds the known word nearest to a mistyped one. Case, dashes and underscores are ignored.
 *
 *     Spelling spelling = {.typed = word};  spelling_offer for each known word;  read spelling.nearest */
#pragma once

#include <stdbool.h>

typedef struct Spelling {
    const char *typed;
    const char *nearest; /* NULL until a word has been offered */
    int distance;
    int shared; /* letters at the two ends, which settle a tie */
} Spelling;

/* Keeps the pointer. */
void spelling_offer(Spelling *spelling, const char *known);
/* Whether `nearest` is so close that it is probably what was meant. */
bool spelling_is_close(const Spelling *spelling);
