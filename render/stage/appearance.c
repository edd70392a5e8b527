#include "render/stage/appearance.h"

#include "render/stage/node_sets.h"

IndexSet appearance_nodes(const Appearance *appearance, uint32_t node_count, bool (*test)(const Look *look),
                          Arena *arena) {
    bool *passes = ARENA_NEW(arena, bool, appearance->look_count);
    bool any = false;
    for (size_t i = 0; i < appearance->look_count; i++) {
        passes[i] = test(&appearance->looks[i]);
        any |= passes[i];
    }
    Runs runs = appearance->look_runs;
    RangeList nodes = {0};
    for (size_t run = 0; any && run < runs.count; run++)
        if (passes[runs.values[run]])
            range_list_add(&nodes, runs_range(runs, run, node_count));
    return range_list_finish(&nodes, arena);
}
