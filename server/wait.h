/* Waiting for a condition in short spells, so that a waiter notices in between that its client has gone. */
#pragma once

#include <pthread.h>
#include <time.h>

enum {
    WAIT_SPELL_MS = 50
};

/* As pthread_cond_wait, but for at most one spell. */
static inline void wait_a_spell(pthread_cond_t *condition, pthread_mutex_t *lock) {
    struct timespec until;
    clock_gettime(CLOCK_MONOTONIC, &until);
    until.tv_nsec += WAIT_SPELL_MS * 1000000L;
    until.tv_sec += until.tv_nsec / 1000000000;
    until.tv_nsec %= 1000000000;
    pthread_cond_clockwait(condition, lock, CLOCK_MONOTONIC, &until);
}
