#include "render/job.h"

CacheEntry *job_cache_find(const Job *job, Hash key) {
    return job->view->reference ? NULL : cache_find(job->renderer->engine->views, key);
}

CacheEntry *job_cache_add(const Job *job, Hash key, void *value, size_t bytes, void (*destroy)(void *value)) {
    size_t too_large_to_keep = SIZE_MAX / 2;
    return cache_add(job->renderer->engine->views, key, value, job->transient ? too_large_to_keep : bytes,
                     destroy);
}

Job job_begin(Renderer *renderer, const View *view, const Watch *watch, Arena *arena, Report *report,
              Error *error) {
    context_enter(renderer->context);
    return (Job){
        renderer, view, watch, arena, report, error, .transient = view->reference, .phase_began = clock_ms()};
}

bool job_finish(Job *job, bool ok) {
    Report *report = job->report;
    report->sectors_total = job->drawn.sector_count;
    report->sectors_drawn = tally_sectors(&job->drawn);
    report->sectors_highlighted = tally_sectors(&job->highlighted);
    report->triangles_drawn = job->drawn.triangles + job->highlighted.triangles;
    if (job->view->reference) { /* it goes through the inner sectors too, which hold nothing themselves */
        report->sectors_drawn = report->sectors_total;
        report->sectors_highlighted = report->sectors_highlighted ? report->sectors_total : 0;
    }
    ok = gl_check(ok, job->error);
    context_leave(job->renderer->context);
    return ok;
}
