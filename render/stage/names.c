#include "render/stage/names.h"

#include <string.h>

#include "render/stage/node_sets.h"

static bool step_matches(const char *start, const char *end, const char *name, LetterCase letter_case) {
    while (start < end && *start == ' ')
        start++;
    while (end > start && end[-1] == ' ')
        end--;
    return pattern_matches(start, (size_t)(end - start), name, letter_case);
}

/* Where the shortest last step of `path` that matches `name` starts, or NULL. Names may hold slashes too. */
static const char *find_last_step(const char *path, const char *end, const char *name,
                                  LetterCase letter_case) {
    for (const char *limit = end;;) {
        const char *slash = memrchr(path, '/', (size_t)(limit - path));
        const char *start = slash ? slash + 1 : path;
        if (step_matches(start, end, name, letter_case))
            return start;
        if (!slash)
            return NULL;
        limit = slash;
    }
}

static bool path_matches(const Scene *scene, uint32_t node, const char *path, LetterCase letter_case) {
    const char *end = path + strlen(path);
    for (uint32_t at = node; at != NO_INDEX; at = scene->nodes[at].parent) {
        const char *name = scene_node_name(scene, at);
        const char *step = find_last_step(path, end, name, letter_case);
        if (step && step - path <= 1)
            return true;
        if (step)
            end = step - 1;
        else if (*name || at == node) /* a path may leave out ancestors that have no name */
            return false;
    }
    return false;
}

static IndexSet find_paths(const Catalog *names, IndexSet among, const char *path) {
    RangeList found = {0};
    for (int letter_case = CASE_EXACT; letter_case <= CASE_IGNORED && !found.count; letter_case++)
        for (size_t i = 0; i < among.count; i++)
            for (uint32_t node = among.ranges[i].first; node <= among.ranges[i].last; node++)
                if (path_matches(names->names_of, node, path, letter_case))
                    range_list_add(&found, (IndexRange){node, node});
    return range_list_finish(&found, names->arena);
}

IndexSet names_search(Catalog *names, const char *pattern) {
    IndexSet found = catalog_find_best(names, pattern);
    const char *slash = strrchr(pattern, '/');
    if (found.count || !slash)
        return found;
    const char *last_step = slash + 1 + strspn(slash + 1, " ");
    found = find_paths(names, catalog_find(names, last_step, CASE_IGNORED), pattern);
    /* The node's own name may hold the last slash. */
    return found.count ? found : find_paths(names, nodes_all(names->names_of, names->arena), pattern);
}

IndexSet names_find(const Scene *scene, const char *pattern, Arena *arena) {
    Catalog names = catalog_of_names(scene, arena);
    return names_search(&names, pattern);
}
