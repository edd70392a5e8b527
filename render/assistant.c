#include "render/assistant.h"

#include <pthread.h>

#include "scene/base/parallel.h"
#include "scene/base/thread.h"

typedef struct Errand {
    HalfTask *task;
    void *half;
    const Buffer *setting;
    bool taken, ok;
    Error error;
} Errand;

typedef enum State {
    STATE_UNSTARTED,
    STATE_AWAY, /* starting, or without a context */
    STATE_FREE,
    STATE_CLAIMED,
    STATE_DRAWING,
    STATE_DONE
} State;

struct Assistant {
    GlDisplay *display;
    const Library *library;
    Residency *residency;
    pthread_t thread;
    pthread_mutex_t lock;
    pthread_cond_t changed;
    State state;
    bool started, stopping;
    Errand *errand;
};

Assistant *assistant_create(GlDisplay *display, const Library *library, Residency *residency) {
    Assistant *assistant = memory_zeroed(1, sizeof *assistant);
    *assistant = (Assistant){display,
                             library,
                             residency,
                             .lock = PTHREAD_MUTEX_INITIALIZER,
                             .changed = PTHREAD_COND_INITIALIZER,
                             .state = parallel_core_count() > 1 ? STATE_UNSTARTED : STATE_AWAY};
    return assistant;
}

void assistant_destroy(Assistant *assistant) {
    if (!assistant)
        return;
    pthread_mutex_lock(&assistant->lock);
    assistant->stopping = true;
    pthread_cond_broadcast(&assistant->changed);
    pthread_mutex_unlock(&assistant->lock);
    if (assistant->started)
        pthread_join(assistant->thread, NULL);
    free(assistant);
}

/* Reports the new state, and waits for an errand. Returns NULL when it is time to stop. */
static Errand *await_errand(Assistant *assistant, State state) {
    pthread_mutex_lock(&assistant->lock);
    assistant->state = state;
    pthread_cond_broadcast(&assistant->changed);
    while (assistant->state != STATE_DRAWING && !assistant->stopping)
        pthread_cond_wait(&assistant->changed, &assistant->lock);
    Errand *errand = assistant->stopping ? NULL : assistant->errand;
    pthread_mutex_unlock(&assistant->lock);
    return errand;
}

static void *assist(void *argument) {
    Assistant *assistant = argument;
    Error error; /* not passed on: without an assistant, renderers draw both halves */
    GlContext *context = context_create(assistant->display, &error);
    if (!context)
        return NULL;
    Gl gl;
    gl_init(&gl, assistant->library, assistant->residency->budget);
    Raster raster = {.gl = &gl, .residency = assistant->residency};
    Runner runner = {.gl = &gl};
    context_leave(context);
    for (Errand *errand = await_errand(assistant, STATE_FREE); errand;
         errand = await_errand(assistant, STATE_DONE)) {
        if (!context_try_enter(context)) /* the renderer that waits for it may be the one in its way */
            continue;
        screen_set_block(&gl.screen, BLOCK_SETTING, errand->setting->bytes, errand->setting->size);
        errand->taken = true;
        errand->ok =
            gl_check(errand->task((Tools){&raster, &runner}, errand->half, &errand->error), &errand->error);
        context_leave(context);
    }
    context_enter(context);
    raster_free(&raster);
    gl_free(&gl);
    context_destroy(assistant->display, context);
    return NULL;
}

bool assistant_claim(Assistant *assistant) {
    pthread_mutex_lock(&assistant->lock);
    bool is_free = assistant->state == STATE_FREE;
    if (is_free) {
        assistant->state = STATE_CLAIMED;
    } else if (assistant->state == STATE_UNSTARTED) {
        assistant->state = STATE_AWAY;
        assistant->started = thread_start(&assistant->thread, assist, assistant);
    }
    pthread_mutex_unlock(&assistant->lock);
    return is_free;
}

bool assistant_share(Assistant *assistant, Tools tools, HalfTask *task, void *own, void *lent, Error *error) {
    Errand errand = {task, lent, .setting = &tools.raster->gl->screen.setting};
    pthread_mutex_lock(&assistant->lock);
    assistant->errand = &errand;
    assistant->state = STATE_DRAWING;
    pthread_mutex_unlock(&assistant->lock);
    pthread_cond_broadcast(&assistant->changed);

    bool ok = task(tools, own, error);

    pthread_mutex_lock(&assistant->lock);
    while (assistant->state != STATE_DONE)
        pthread_cond_wait(&assistant->changed, &assistant->lock);
    assistant->errand = NULL;
    assistant->state = STATE_FREE;
    pthread_mutex_unlock(&assistant->lock);
    if (ok && errand.taken && !errand.ok)
        *error = errand.error;
    return ok && (errand.taken ? errand.ok : task(tools, lent, error));
}
