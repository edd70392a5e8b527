#include "server/work/workers.h"

#include <sys/queue.h>

#include "scene/base/clock.h"
#include "scene/base/memory.h"
#include "server/wait.h"

typedef enum TicketState {
    TICKET_QUEUED,
    TICKET_RUNNING,
    TICKET_DONE
} TicketState;

/* A task's place in its lane. It lives on the stack of the thread that waits for it. */
typedef struct Ticket {
    TAILQ_ENTRY(Ticket) link;
    Task *task;
    Error *error;
    double timeout_seconds, submitted_ms, started_ms;
    TicketState state;
    bool succeeded;
    pthread_cond_t done;
} Ticket;

typedef struct Worker {
    SLIST_ENTRY(Worker) link;
    Workers *workers;
    Lane lane;
    pthread_t thread;
    pthread_cond_t woken;
    Ticket *ticket; /* the one to run */
} Worker;

typedef struct Queue {
    TAILQ_HEAD(, Ticket) waiting;
    SLIST_HEAD(, Worker) idle; /* a stack: the last one used has the warmest memory */
    LaneStats stats;
} Queue;

struct Workers {
    WorkersDesc desc;
    pthread_mutex_t lock;
    pthread_cond_t reported;
    Queue lanes[LANE_COUNT];
    Worker *all;
    int started, starting;
    Error start_error;
    bool stopping;
};

bool workers_refuse_unwanted(Error *error) {
    return error_set(error, ERROR_CANCELLED, "the client closed its connection, so the work was dropped");
}

static bool may_go_on(void *context, Error *error) {
    const Ticket *ticket = context;
    if (!ticket->task->is_wanted(ticket->task->context))
        return workers_refuse_unwanted(error);
    return clock_ms() - ticket->started_ms <= ticket->timeout_seconds * 1000 ||
           error_set(error, ERROR_TIMEOUT,
                     "the %s took more than %g s (--render-timeout). Ask for fewer pixels or a lower quality",
                     lane_name(ticket->task->lane), ticket->timeout_seconds);
}

static void assign(Worker *worker, Queue *queue, Ticket *ticket) {
    worker->ticket = ticket;
    ticket->state = TICKET_RUNNING;
    queue->stats.running++;
}

static void leave_queue(Queue *queue, Ticket *ticket) {
    TAILQ_REMOVE(&queue->waiting, ticket, link);
    queue->stats.queued--;
}

/* Under the lock. Returns NULL when it is time to stop. */
static Ticket *await_ticket(Worker *worker, Queue *queue) {
    Ticket *next = TAILQ_FIRST(&queue->waiting);
    worker->ticket = NULL;
    if (next) {
        leave_queue(queue, next);
        assign(worker, queue, next);
    } else {
        SLIST_INSERT_HEAD(&queue->idle, worker, link);
    }
    while (!worker->ticket && !worker->workers->stopping)
        pthread_cond_wait(&worker->woken, &worker->workers->lock);
    return worker->ticket;
}

static bool run_ticket(Ticket *ticket, Renderer *renderer) {
    Task *task = ticket->task;
    ticket->started_ms = clock_ms();
    task->queued_ms = ticket->started_ms - ticket->submitted_ms;
    return may_go_on(ticket, ticket->error) &&
           task->run(task->context, renderer, &(Watch){may_go_on, ticket}, ticket->error);
}

static void *work(void *context) {
    Worker *worker = context;
    Workers *workers = worker->workers;
    Queue *queue = &workers->lanes[worker->lane];
    Error error = {0};
    Renderer *renderer = renderer_create(workers->desc.engine, &error);

    pthread_mutex_lock(&workers->lock);
    if (!renderer)
        workers->start_error = error;
    workers->starting--;
    pthread_cond_signal(&workers->reported);
    for (Ticket *ticket; renderer && (ticket = await_ticket(worker, queue));) {
        pthread_mutex_unlock(&workers->lock);
        bool succeeded = run_ticket(ticket, renderer);
        pthread_mutex_lock(&workers->lock);
        queue->stats.running--;
        ticket->succeeded = succeeded;
        ticket->state = TICKET_DONE;
        pthread_cond_signal(&ticket->done);
    }
    pthread_mutex_unlock(&workers->lock);
    renderer_destroy(renderer);
    return NULL;
}

/* Under the lock. */
static void start_worker(Workers *workers, Lane lane) {
    Worker *worker = &workers->all[workers->started];
    *worker = (Worker){.workers = workers, .lane = lane, .woken = PTHREAD_COND_INITIALIZER};
    if (pthread_create(&worker->thread, NULL, work, worker) != 0) {
        error_set(&workers->start_error, ERROR_IO, "cannot start a worker thread: lower --workers");
        return;
    }
    workers->started++;
    workers->starting++;
    workers->lanes[lane].stats.workers++;
}

/* Under the lock. Returns once they have their renderers. */
static void start_workers(Workers *workers, Lane lane, int count) {
    for (int i = 0; i < count; i++)
        start_worker(workers, lane);
    while (workers->starting > 0)
        pthread_cond_wait(&workers->reported, &workers->lock);
}

Workers *workers_create(const WorkersDesc *desc, Error *error) {
    Workers *workers = memory_zeroed(1, sizeof *workers);
    workers->desc = *desc;
    workers->all = memory_zeroed((size_t)desc->render_workers + 1, sizeof *workers->all);
    pthread_mutex_init(&workers->lock, NULL);
    pthread_cond_init(&workers->reported, NULL);
    for (int lane = 0; lane < LANE_COUNT; lane++)
        TAILQ_INIT(&workers->lanes[lane].waiting);

    pthread_mutex_lock(&workers->lock);
    start_workers(workers, LANE_PICK, 1); /* first, since the first renderer never waits for another */
    start_workers(workers, LANE_RENDER, desc->render_workers);
    pthread_mutex_unlock(&workers->lock);
    if (workers->start_error.code == ERROR_NONE)
        return workers;
    *error = workers->start_error;
    workers_destroy(workers);
    return NULL;
}

void workers_destroy(Workers *workers) {
    if (!workers)
        return;
    pthread_mutex_lock(&workers->lock);
    workers->stopping = true;
    for (int i = 0; i < workers->started; i++)
        pthread_cond_signal(&workers->all[i].woken);
    pthread_mutex_unlock(&workers->lock);
    for (int i = 0; i < workers->started; i++)
        pthread_join(workers->all[i].thread, NULL);
    pthread_cond_destroy(&workers->reported);
    pthread_mutex_destroy(&workers->lock);
    free(workers->all);
    free(workers);
}

/* Under the lock. */
static bool submit(Queue *queue, Ticket *ticket, int limit) {
    Worker *worker = SLIST_FIRST(&queue->idle);
    if (worker) {
        SLIST_REMOVE_HEAD(&queue->idle, link);
        assign(worker, queue, ticket);
        pthread_cond_signal(&worker->woken);
        return true;
    }
    if (queue->stats.queued >= limit)
        return error_set(ticket->error, ERROR_BUSY,
                         "the %s queue is full, at %d (--max-queue). Try again shortly",
                         lane_name(ticket->task->lane), limit);
    TAILQ_INSERT_TAIL(&queue->waiting, ticket, link);
    queue->stats.queued++;
    return true;
}

static bool may_wait_on(const Ticket *ticket) {
    if (!ticket->task->is_wanted(ticket->task->context))
        return workers_refuse_unwanted(ticket->error);
    /* Not less than a second, so that a short limit on drawing does not turn every wait into a refusal. */
    double limit = MAX(ticket->timeout_seconds, 1);
    return clock_ms() - ticket->submitted_ms <= limit * 1000 ||
           error_set(ticket->error, ERROR_BUSY,
                     "no worker came free within %g s (--render-timeout). Try again shortly", limit);
}

bool workers_run(Workers *workers, Task *task, Error *error) {
    Queue *queue = &workers->lanes[task->lane];
    Ticket ticket = {.task = task,
                     .error = error,
                     .timeout_seconds = workers->desc.timeout_seconds,
                     .submitted_ms = clock_ms(),
                     .done = PTHREAD_COND_INITIALIZER};
    pthread_mutex_lock(&workers->lock);
    bool pending = submit(queue, &ticket, workers->desc.queue_limit);
    while (pending && ticket.state == TICKET_QUEUED) {
        pending = may_wait_on(&ticket);
        if (pending)
            wait_a_spell(&ticket.done, &workers->lock);
        else
            leave_queue(queue, &ticket);
    }
    while (ticket.state == TICKET_RUNNING)
        pthread_cond_wait(&ticket.done, &workers->lock);
    pthread_mutex_unlock(&workers->lock);
    pthread_cond_destroy(&ticket.done);
    return ticket.succeeded;
}

LaneStats workers_stats(Workers *workers, Lane lane) {
    pthread_mutex_lock(&workers->lock);
    LaneStats stats = workers->lanes[lane].stats;
    pthread_mutex_unlock(&workers->lock);
    return stats;
}
