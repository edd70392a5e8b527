#include "scene/base/spelling.h"

#include <ctype.h>
#include <string.h>

#include "scene/base/memory.h"

enum {
    MAX_LETTERS = 40
};

typedef struct Letters {
    char at[MAX_LETTERS + 1];
    int count;
} Letters;

static Letters letters_of(const char *word) {
    Letters letters = {0};
    for (; *word && letters.count < MAX_LETTERS; word++)
        if (*word != '-' && *word != '_')
            letters.at[letters.count++] = (char)tolower((unsigned char)*word);
    return letters;
}

/* Insertions, deletions, replacements and swaps of neighbours. */
static int edit_distance(const Letters *a, const Letters *b) {
    int cost[MAX_LETTERS + 1][MAX_LETTERS + 1];
    for (int i = 0; i <= a->count; i++) {
        for (int j = 0; j <= b->count; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            int best = MIN(cost[i - 1][j], cost[i][j - 1]) + 1;
            best = MIN(best, cost[i - 1][j - 1] + (a->at[i - 1] != b->at[j - 1]));
            if (i > 1 && j > 1 && a->at[i - 1] == b->at[j - 2] && a->at[i - 2] == b->at[j - 1])
                best = MIN(best, cost[i - 2][j - 2] + 1);
            cost[i][j] = best;
        }
    }
    return cost[a->count][b->count];
}

static int shared_ends(const Letters *a, const Letters *b) {
    int most = MIN(a->count, b->count), start = 0, end = 0;
    while (start < most && a->at[start] == b->at[start])
        start++;
    while (start + end < most && a->at[a->count - 1 - end] == b->at[b->count - 1 - end])
        end++;
    return start + end;
}

void spelling_offer(Spelling *spelling, const char *known) {
    Letters typed = letters_of(spelling->typed);
    Letters offered = letters_of(known);
    int distance = edit_distance(&typed, &offered);
    /* "backgroundColor" and "pos" are many edits from what they mean. */
    if (MIN(typed.count, offered.count) >= 3 &&
        (strstr(typed.at, offered.at) || strstr(offered.at, typed.at)))
        distance = MIN(distance, 2);
    int shared = shared_ends(&typed, &offered);
    if (!spelling->nearest || distance < spelling->distance ||
        (distance == spelling->distance && shared > spelling->shared))
        *spelling = (Spelling){spelling->typed, known, distance, shared};
}

bool spelling_is_close(const Spelling *spelling) {
    int length = letters_of(spelling->typed).count;
    return spelling->nearest && spelling->distance <= MAX(length >= 3 ? 2 : 1, length / 3);
}
