#include "scene/base/parallel.h"

#include <pthread.h>
#include <sched.h>

#include <stdatomic.h>
#include <stdbool.h>

#include "scene/base/memory.h"
#include "scene/base/thread.h"

enum {
    MAX_HELPERS = 15
};

typedef struct Loop {
    ParallelTask *task;
    void *context;
    size_t count;
    atomic_size_t next;
    int helpers; /* those at work on it; guarded by the pool's lock */
} Loop;

static struct {
    pthread_mutex_t lock;
    pthread_cond_t posted, left;
    Loop *loop;
} pool = {PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER, PTHREAD_COND_INITIALIZER, NULL};

int parallel_core_count(void) {
    cpu_set_t cores;
    return sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

static void work_on(Loop *loop) {
    for (size_t index = 0; (index = atomic_fetch_add(&loop->next, 1)) < loop->count;)
        loop->task(loop->context, index);
}

static void *help(void *unused) {
    (void)unused;
    pthread_mutex_lock(&pool.lock);
    for (;;) {
        while (!pool.loop || atomic_load(&pool.loop->next) >= pool.loop->count)
            pthread_cond_wait(&pool.posted, &pool.lock);
        Loop *loop = pool.loop;
        loop->helpers++;
        pthread_mutex_unlock(&pool.lock);
        work_on(loop);
        pthread_mutex_lock(&pool.lock);
        if (--loop->helpers == 0)
            pthread_cond_broadcast(&pool.left);
    }
    return NULL;
}

static void start_helpers(void) {
    for (int left = MIN(parallel_core_count() - 1, MAX_HELPERS); left > 0; left--)
        thread_start(NULL, help, NULL);
}

static bool post(Loop *loop) {
    static pthread_once_t started = PTHREAD_ONCE_INIT;
    pthread_once(&started, start_helpers);
    pthread_mutex_lock(&pool.lock);
    bool idle = !pool.loop;
    if (idle)
        pool.loop = loop;
    pthread_mutex_unlock(&pool.lock);
    if (idle)
        pthread_cond_broadcast(&pool.posted);
    return idle;
}

static void withdraw(Loop *loop) {
    pthread_mutex_lock(&pool.lock);
    pool.loop = NULL;
    while (loop->helpers > 0)
        pthread_cond_wait(&pool.left, &pool.lock);
    pthread_mutex_unlock(&pool.lock);
}

void parallel_for(size_t count, ParallelTask *task, void *context) {
    Loop loop = {.task = task, .context = context, .count = count};
    bool shared = count > 1 && post(&loop);
    work_on(&loop);
    if (shared)
        withdraw(&loop);
}
