/* Threads for background work. */
#pragma once

#include <pthread.h>
#include <signal.h>
#include <stdbool.h>

/* Starts one that takes no signals. With a NULL `thread` it is detached. */
static inline bool thread_start(pthread_t *thread, void *(*run)(void *argument), void *argument) {
    sigset_t all;
    sigset_t before;
    pthread_t detached;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before); /* the new thread inherits the mask */
    bool started = pthread_create(thread ? thread : &detached, NULL, run, argument) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    if (started && !thread)
        pthread_detach(detached);
    return started;
}
