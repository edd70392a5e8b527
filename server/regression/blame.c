#include "server/regression/blame.h"

#include <string.h>

#include "render/region.h"
#include "render/stage/pattern.h"

#define PATH_SEPARATOR " / "

enum {
    /* The shadow and occlusion of an ignored part are ignored as far from it as it is long, within these. */
    MIN_HALO = 48,
    MAX_HALO = 192,
    MIN_DOUBTFUL_PIXELS = 8,
    RARE_DOUBT = 4 /* one part in so many; more than that is an export's rounding */
};

static bool any_pattern_matches(Ignored ignored, const char *text) {
    for (size_t i = 0; i < ignored.count; i++)
        if (pattern_matches(ignored.patterns[i], strlen(ignored.patterns[i]), text, CASE_IGNORED))
            return true;
    return false;
}

bool ignored_has(Ignored ignored, const MappedPart *part) {
    if (ignored.count == 0)
        return false;
    char *path = memory_copy_text(part->path);
    bool found = false;
    for (char *name = path; name && !found;) {
        char *end = strstr(name, PATH_SEPARATOR);
        found = any_pattern_matches(ignored, name);
        if (end) {
            *end = '\0';
            found = found || any_pattern_matches(ignored, name) || any_pattern_matches(ignored, path);
            *end = *PATH_SEPARATOR;
        }
        name = end ? end + strlen(PATH_SEPARATOR) : NULL;
    }
    free(path);
    return found;
}

/* What is known of the part, or of nothing, at a pixel of one map. */
typedef struct Occupant {
    Change *change; /* NULL if it is the same */
    bool ignored, sheer;
} Occupant;

typedef struct Trial {
    Changes *changes;
    Comparison *comparison;
    Occupant *occupants[2]; /* by the numbers in a map's pixels */
    bool *explained;        /* for each pixel */
    size_t pixel_count;
} Trial;

static void find_occupants(Trial *trial, int side, Ignored ignored) {
    const PartMap *map = trial->changes->maps[side];
    Occupant *occupants = trial->occupants[side] = memory_zeroed(map->part_count + 1, sizeof *occupants);
    for (size_t i = 0; i < map->part_count; i++)
        occupants[i + 1] = (Occupant){NULL, ignored_has(ignored, &map->parts[i]), map->parts[i].marks.sheer};
    for (size_t i = 0; i < trial->changes->list.count; i++) {
        Change *change = &trial->changes->list.items[i];
        if (change->parts[side] == NO_INDEX)
            continue;
        occupants[change->parts[side] + 1].change = change;
        change->ignored |= occupants[change->parts[side] + 1].ignored;
    }
}

static const Occupant *occupant_at(const Trial *trial, int side, size_t pixel) {
    return &trial->occupants[side][trial->changes->maps[side]->pixels[pixel]];
}

static bool is_suspect(const Change *change) {
    return change && !change->ignored && change->certainty != CERTAINTY_DOUBTFUL;
}

static void blame_own_pixels(const Trial *trial) {
    uint8_t *states = trial->comparison->states;
    for (size_t pixel = 0; pixel < trial->pixel_count; pixel++) {
        if (states[pixel] == PIXEL_SAME)
            continue;
        Change *suspects[] = {occupant_at(trial, BEFORE, pixel)->change,
                              occupant_at(trial, AFTER, pixel)->change};
        for (int side = BEFORE; side <= AFTER; side++)
            if (is_suspect(suspects[side]) && suspects[side]->certainty == CERTAINTY_PLAIN)
                states[pixel] = PIXEL_CHANGED;
        for (int side = BEFORE; side <= AFTER && states[pixel] == PIXEL_CHANGED; side++)
            if (is_suspect(suspects[side]) && (side == BEFORE || suspects[AFTER] != suspects[BEFORE])) {
                suspects[side]->pixels++;
                trial->explained[pixel] = true;
            }
    }
}

/* Empty where the map does not list the part. */
static Marks marks_on(const Changes *changes, const Change *change, int side) {
    return change->parts[side] == NO_INDEX ? (Marks){0}
                                           : changes->maps[side]->parts[change->parts[side]].marks;
}

/* A part also shows at pixels that count as another's, when one of the two is sheer. */
static void blame_shared_pixels(const Trial *trial, Change *change, int side) {
    Marks marks = marks_on(trial->changes, change, side);
    for (int y = marks.rect.y; y < marks.rect.y + marks.rect.height; y++)
        for (int x = marks.rect.x; x < marks.rect.x + marks.rect.width; x++) {
            size_t pixel = sample_index(trial->comparison->width, x, y);
            if (trial->comparison->states[pixel] == PIXEL_CHANGED && !trial->explained[pixel] &&
                (marks.sheer || occupant_at(trial, side, pixel)->sheer)) {
                change->pixels++;
                trial->explained[pixel] = true;
            }
        }
}

static void excuse(const Trial *trial, size_t pixel) {
    if (trial->comparison->states[pixel] != PIXEL_SAME && !trial->explained[pixel])
        trial->comparison->states[pixel] = PIXEL_IGNORED;
}

static void excuse_halo(const Trial *trial, Rect rect) {
    if (rect_is_empty(rect))
        return;
    Rect picture = {0, 0, trial->comparison->width, trial->comparison->height};
    Rect halo =
        rect_intersection(rect_grow(rect, CLAMP(MAX(rect.width, rect.height), MIN_HALO, MAX_HALO)), picture);
    for (int y = halo.y; y < halo.y + halo.height; y++)
        for (int x = halo.x; x < halo.x + halo.width; x++)
            excuse(trial, sample_index(picture.width, x, y));
}

static void excuse_ignored(const Trial *trial) {
    for (size_t pixel = 0; pixel < trial->pixel_count; pixel++)
        if (occupant_at(trial, BEFORE, pixel)->ignored || occupant_at(trial, AFTER, pixel)->ignored)
            excuse(trial, pixel);
    for (size_t i = 0; i < trial->changes->list.count; i++)
        for (int side = BEFORE; side <= AFTER && trial->changes->list.items[i].ignored; side++)
            excuse_halo(trial, marks_on(trial->changes, &trial->changes->list.items[i], side).rect);
}

static bool keeps_its_part(const Trial *trial, size_t pixel) {
    uint32_t before = trial->changes->maps[BEFORE]->pixels[pixel];
    uint32_t after = trial->changes->maps[AFTER]->pixels[pixel];
    return before && after ? trial->changes->partners[BEFORE][before - 1] == after - 1 : before == after;
}

/* A wheel that is turned by half a tooth measures the same. Such a part is blamed for the pixels that it
 * gained or lost and nothing else explains; and for its own, unless the triangles of many parts differ. */
static void blame_doubtful(const Trial *trial) {
    Changes *changes = trial->changes;
    size_t doubts = 0;
    for (size_t i = 0; i < changes->list.count; i++)
        doubts += changes->list.items[i].certainty == CERTAINTY_DOUBTFUL;
    bool rare = doubts <= MAX(changes->maps[AFTER]->part_count / RARE_DOUBT, 1);
    for (size_t pixel = 0; doubts > 0 && pixel < trial->pixel_count; pixel++) {
        if (trial->comparison->states[pixel] != PIXEL_CHANGED || trial->explained[pixel])
            continue;
        bool kept = keeps_its_part(trial, pixel);
        for (int side = kept ? AFTER : BEFORE; side <= AFTER && (rare || !kept); side++) {
            Change *change = occupant_at(trial, side, pixel)->change;
            if (change && change->certainty == CERTAINTY_DOUBTFUL)
                change->pixels++;
        }
    }
    for (Change *change = changes->list.items; change < changes->list.items + changes->list.count; change++)
        if (change->certainty == CERTAINTY_DOUBTFUL && change->pixels < MIN_DOUBTFUL_PIXELS)
            change->pixels = 0;
}

static int by_place(const Change *a, const Change *b) {
    int side = a->parts[AFTER] != b->parts[AFTER] ? AFTER : BEFORE;
    return (a->parts[side] > b->parts[side]) - (a->parts[side] < b->parts[side]);
}

static int by_rising_reach(const void *left, const void *right, void *changes) {
    size_t a = rect_area(change_part(changes, left)->marks.rect);
    size_t b = rect_area(change_part(changes, right)->marks.rect);
    return a != b ? (a > b) - (a < b) : by_place(left, right);
}

static int by_falling_pixels(const void *left, const void *right) {
    const Change *a = left;
    const Change *b = right;
    return a->pixels != b->pixels ? (a->pixels < b->pixels) - (a->pixels > b->pixels) : by_place(a, b);
}

void blame_assign(Changes *changes, Ignored ignored, Comparison *comparison) {
    Trial trial = {changes, comparison,
                   .pixel_count = (size_t)comparison->width * (size_t)comparison->height};
    trial.explained = memory_zeroed(trial.pixel_count, sizeof *trial.explained);
    Change *list = ARRAY_RESERVE(changes->list, 1);
    /* Small parts claim shared pixels first, since their rectangles say more. */
    qsort_r(list, changes->list.count, sizeof *list, by_rising_reach, changes);
    find_occupants(&trial, BEFORE, ignored);
    find_occupants(&trial, AFTER, ignored);
    blame_own_pixels(&trial);
    for (size_t i = 0; i < changes->list.count; i++)
        for (int side = BEFORE; side <= AFTER && is_suspect(&list[i]); side++)
            blame_shared_pixels(&trial, &list[i], side);
    excuse_ignored(&trial);
    blame_doubtful(&trial);
    qsort(list, changes->list.count, sizeof *list, by_falling_pixels);
    free(trial.occupants[BEFORE]);
    free(trial.occupants[AFTER]);
    free(trial.explained);
}
