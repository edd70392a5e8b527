/* Spreads a loop over the machine's cores, on one pool that the whole process shares. */
#pragma once

#include <stddef.h>

typedef void ParallelTask(void *context, size_t index);

/* Calls `task` for each index below `count`, in any order, and returns when all are done. The caller works
 * too, and works alone while another loop has the pool, so calls may nest and may come from any thread. */
void parallel_for(size_t count, ParallelTask *task, void *context);

/* The cores that this process may run on. */
int parallel_core_count(void);
