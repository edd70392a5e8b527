#include "scene/base/heap.h"

#include <malloc.h>
#include <pthread.h>
#include <semaphore.h>

#include <stdatomic.h>
#include <stdint.h>
#include <sys/mman.h>
#include <unistd.h>

#include "scene/base/thread.h"

enum {
    HUGE_PAGE = 2 << 20,
    LARGEST_IN_HEAP = 32 << 20, /* the most that glibc allows */
    ROOM = 1 << 30,             /* of addresses; only what is touched takes memory */
    AHEAD = 24 << 20
};

static struct {
    char *start;
    size_t size;
    atomic_size_t reached; /* about how far the blocks have come */
    sem_t grown;
} heap;

static void *touch_ahead(void *unused) {
    (void)unused;
    pthread_setschedparam(pthread_self(), SCHED_IDLE, &(struct sched_param){0});
    for (size_t touched = 0; touched + HUGE_PAGE <= heap.size;) {
        if (touched >= atomic_load(&heap.reached) + AHEAD)
            sem_wait(&heap.grown);
        else if (madvise(heap.start + touched, HUGE_PAGE, MADV_POPULATE_WRITE) == 0)
            touched += HUGE_PAGE;
        else
            break;
    }
    return NULL;
}

static void start_touching(void) {
    thread_start(NULL, touch_ahead, NULL);
}

void heap_prepare(void) {
    mallopt(M_ARENA_MAX, 1);
    mallopt(M_MMAP_THRESHOLD, LARGEST_IN_HEAP);
    mallopt(M_TRIM_THRESHOLD, ROOM);
    mallopt(M_TOP_PAD, ROOM);
    char *start = sbrk(0);
    void *volatile block = malloc(LARGEST_IN_HEAP / 2); /* makes the heap grow by all the room */
    char *end = sbrk(0);
    free(block);
    if (end - start < ROOM) { /* addresses are rationed, or this is not glibc's malloc */
        mallopt(M_TOP_PAD, HUGE_PAGE);
        return;
    }
    heap.start = start + (HUGE_PAGE - (uintptr_t)start % HUGE_PAGE);
    heap.size = (size_t)(end - heap.start) / HUGE_PAGE * HUGE_PAGE;
    madvise(heap.start, heap.size, MADV_HUGEPAGE);
    sem_init(&heap.grown, 0, 0);
}

void heap_note_block(const void *block, size_t size) {
    static pthread_once_t started = PTHREAD_ONCE_INIT;
    size_t end = (uintptr_t)block + size - (uintptr_t)heap.start;
    if (size < HUGE_PAGE / 2 || end > heap.size || end <= atomic_load(&heap.reached))
        return;
    atomic_store(&heap.reached, end);
    pthread_once(&started, start_touching);
    sem_post(&heap.grown);
}
