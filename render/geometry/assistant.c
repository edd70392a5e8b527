#include "render/geometry/assistant.h"

#include <pthread.h>

#include "scene/base/parallel.h"
#include "scene/base/thread.h"

enum {
    LEAST_SHARED_AREA = 120000, /* samples */
    LEAST_CORES_TO_SPARE = 4    /* with fewer, the two halves are all the parallel work that pays */
};

/* One side of a pass. Its surfaces share their planes with the other side's, but not their region. */
typedef struct Half {
    Pass pass;
    RasterJob job;
    Surfaces surfaces;
    Tally tally;
    const Buffer *setting;
    Error error;
    bool drawn;
} Half;

typedef enum State {
    STATE_UNSTARTED,
    STATE_AWAY, /* starting, or without a context */
    STATE_FREE,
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
    Half *half;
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

/* Reports the new state, and waits for a half to draw. Returns NULL when it is time to stop. */
static Half *await_half(Assistant *assistant, State state) {
    pthread_mutex_lock(&assistant->lock);
    assistant->state = state;
    pthread_cond_broadcast(&assistant->changed);
    while (assistant->state != STATE_DRAWING && !assistant->stopping)
        pthread_cond_wait(&assistant->changed, &assistant->lock);
    Half *half = assistant->stopping ? NULL : assistant->half;
    pthread_mutex_unlock(&assistant->lock);
    return half;
}

static void *assist(void *argument) {
    Assistant *assistant = argument;
    Error error;
    GlContext *context = context_create(assistant->display, &error);
    if (!context)
        return NULL;
    Gl gl;
    gl_init(&gl, assistant->library, assistant->residency->budget);
    Raster raster = {.gl = &gl, .residency = assistant->residency};
    context_leave(context);
    for (Half *half = await_half(assistant, STATE_FREE); half; half = await_half(assistant, STATE_DONE)) {
        if (!context_try_enter(context)) /* the renderer that waits for it may be the one in its way */
            continue;
        if (half->setting->size)
            screen_set_block(&gl.screen, BLOCK_SETTING, half->setting->bytes, half->setting->size);
        half->drawn = raster_draw(&raster, &half->job, &half->surfaces) && glGetError() == GL_NO_ERROR;
        context_leave(context);
    }
    context_enter(context);
    raster_free(&raster);
    gl_free(&gl);
    context_destroy(assistant->display, context);
    return NULL;
}

static bool hand_over(Assistant *assistant, Half *half) {
    pthread_mutex_lock(&assistant->lock);
    bool is_free = assistant->state == STATE_FREE;
    if (is_free) {
        assistant->half = half;
        assistant->state = STATE_DRAWING;
        pthread_cond_broadcast(&assistant->changed);
    } else if (assistant->state == STATE_UNSTARTED) {
        assistant->state = STATE_AWAY;
        assistant->started = thread_start(&assistant->thread, assist, assistant);
    }
    pthread_mutex_unlock(&assistant->lock);
    return is_free;
}

static void take_back(Assistant *assistant) {
    pthread_mutex_lock(&assistant->lock);
    while (assistant->state != STATE_DONE)
        pthread_cond_wait(&assistant->changed, &assistant->lock);
    assistant->state = STATE_FREE;
    pthread_mutex_unlock(&assistant->lock);
}

static void half_init(Half *half, const RasterJob *job, const Surfaces *surfaces, Rect side, Arena *arena) {
    *half = (Half){*job->pass, *job, *surfaces, tally_make(job->pass->stage, arena), .drawn = false};
    half->pass.scissor = side;
    half->job.pass = &half->pass;
    half->job.tally = &half->tally;
    half->job.serial = parallel_core_count() < LEAST_CORES_TO_SPARE;
    half->surfaces.covered = region_within(&surfaces->covered, side, arena);
}

static void join_halves(const Half halves[2], const RasterJob *job, Surfaces *surfaces) {
    region_clear(&surfaces->covered);
    for (int i = 0; i < 2; i++) {
        region_join(&surfaces->covered, &halves[i].surfaces.covered);
        if (job->tally)
            tally_join(job->tally, &halves[i].tally);
    }
}

static bool draw_in_halves(Assistant *assistant, Raster *raster, const RasterJob *job, int middle,
                           Surfaces *surfaces, Arena *arena) {
    Half halves[2];
    half_init(&halves[0], job, surfaces, (Rect){0, 0, middle, surfaces->height}, arena);
    half_init(&halves[1], job, surfaces, (Rect){middle, 0, surfaces->width - middle, surfaces->height},
              arena);
    Half *lent = &halves[1];
    lent->job.watch = NULL;
    lent->job.error = &lent->error;
    lent->setting = &raster->gl->screen.setting;
    if (!hand_over(assistant, lent))
        return raster_draw(raster, job, surfaces);
    bool ok = raster_draw(raster, &halves[0].job, &halves[0].surfaces);
    take_back(assistant);
    lent->job.error = job->error;
    ok = ok && (lent->drawn || raster_draw(raster, &lent->job, &lent->surfaces));
    join_halves(halves, job, surfaces);
    return ok;
}

bool assistant_share_draw(Assistant *assistant, Raster *raster, const RasterJob *job, const Region *busy,
                          Surfaces *surfaces) {
    Arena arena = {0};
    size_t area = rect_area(job->pass->scissor);
    int middle = (busy ? region_middle(busy, &area, &arena) : surfaces->width / 2) / CELL * CELL;
    bool ok = area < LEAST_SHARED_AREA || middle == 0 || job->pass->reference
                  ? raster_draw(raster, job, surfaces)
                  : draw_in_halves(assistant, raster, job, middle, surfaces, &arena);
    arena_free(&arena);
    return ok;
}
