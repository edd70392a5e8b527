#include "server/monitor/metrics.h"

#include <pthread.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "scene/base/file.h"
#include "scene/base/memory.h"

static const double bucket_seconds[] = {0.00025, 0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.05,
                                        0.1,     0.25,   0.5,   1,      2.5,   10,   60};

/* One set of labels. A counter uses `count` alone. */
typedef struct Series {
    char labels[128];
    uint64_t count;
    double seconds;
    uint64_t buckets[COUNT_OF(bucket_seconds)];
} Series;

typedef ARRAY(Series) Family;

struct Metrics {
    pthread_mutex_t lock;
    Family requests, renders, durations, stages;
    time_t started;
};

Metrics *metrics_create(void) {
    Metrics *metrics = memory_zeroed(1, sizeof *metrics);
    pthread_mutex_init(&metrics->lock, NULL);
    metrics->started = time(NULL);
    return metrics;
}

void metrics_destroy(Metrics *metrics) {
    if (!metrics)
        return;
    ARRAY_FREE(metrics->requests);
    ARRAY_FREE(metrics->renders);
    ARRAY_FREE(metrics->durations);
    ARRAY_FREE(metrics->stages);
    pthread_mutex_destroy(&metrics->lock);
    free(metrics);
}

__attribute__((format(printf, 4, 5))) static void observe(Metrics *metrics, Family *family,
                                                          double milliseconds, const char *labels, ...) {
    Series wanted = {0};
    va_list arguments;
    va_start(arguments, labels);
    vsnprintf(wanted.labels, sizeof wanted.labels, labels, arguments);
    va_end(arguments);

    pthread_mutex_lock(&metrics->lock);
    size_t at = 0;
    while (at < family->count && strcmp(family->items[at].labels, wanted.labels) != 0)
        at++;
    if (at == family->count)
        ARRAY_PUSH(*family, wanted);
    Series *series = &family->items[at];
    series->count++;
    series->seconds += milliseconds / 1000;
    for (size_t i = 0; i < COUNT_OF(bucket_seconds); i++)
        series->buckets[i] += milliseconds / 1000 <= bucket_seconds[i];
    pthread_mutex_unlock(&metrics->lock);
}

void metrics_add_request(Metrics *metrics, const char *route, const char *method, int status,
                         double milliseconds) {
    observe(metrics, &metrics->requests, 0, "route=\"%s\",method=\"%s\",status=\"%d\"", route, method,
            status);
    observe(metrics, &metrics->durations, milliseconds, "route=\"%s\"", route);
}

void metrics_add_stage(Metrics *metrics, const char *stage, double milliseconds) {
    observe(metrics, &metrics->stages, milliseconds, "stage=\"%s\"", stage);
}

void metrics_add_render(Metrics *metrics, const char *source) {
    observe(metrics, &metrics->renders, 0, "cache=\"%s\"", source);
}

void metrics_write_family(Buffer *text, const char *name, const char *type, const char *help) {
    buffer_printf(text, "# HELP %s %s\n# TYPE %s %s\n", name, help, name, type);
}

void metrics_write_sample(Buffer *text, const char *name, const char *labels, double value) {
    if (labels)
        buffer_printf(text, "%s{%s} %.15g\n", name, labels, value);
    else
        buffer_printf(text, "%s %.15g\n", name, value);
}

void metrics_write_single(Buffer *text, const char *name, const char *type, const char *help, double value) {
    metrics_write_family(text, name, type, help);
    metrics_write_sample(text, name, NULL, value);
}

static void write_counters(Buffer *text, const Family *family, const char *name, const char *help) {
    metrics_write_family(text, name, "counter", help);
    for (size_t i = 0; i < family->count; i++)
        metrics_write_sample(text, name, family->items[i].labels, (double)family->items[i].count);
}

static void write_histograms(Buffer *text, const Family *family, const char *name, const char *help) {
    metrics_write_family(text, name, "histogram", help);
    for (size_t i = 0; i < family->count; i++) {
        const Series *series = &family->items[i];
        for (size_t j = 0; j < COUNT_OF(bucket_seconds); j++)
            buffer_printf(text, "%s_bucket{%s,le=\"%g\"} %.15g\n", name, series->labels, bucket_seconds[j],
                          (double)series->buckets[j]);
        buffer_printf(text, "%s_bucket{%s,le=\"+Inf\"} %.15g\n", name, series->labels, (double)series->count);
        buffer_printf(text, "%s_sum{%s} %.15g\n", name, series->labels, series->seconds);
        buffer_printf(text, "%s_count{%s} %.15g\n", name, series->labels, (double)series->count);
    }
}

static void write_memory(Buffer *text) {
    Buffer statm = {0};
    Error ignored;
    if (file_read("/proc/self/statm", &statm, &ignored)) {
        double page = (double)sysconf(_SC_PAGESIZE);
        char *next = statm.bytes;
        double total = strtod(next, &next);
        double resident = strtod(next, &next);
        double mapped = strtod(next, &next);
        metrics_write_single(text, "process_virtual_memory_bytes", "gauge", "Address space.", total * page);
        metrics_write_single(text, "process_resident_memory_bytes", "gauge", "Resident memory.",
                             resident * page);
        metrics_write_single(text, "partshot_private_memory_bytes", "gauge",
                             "Resident memory without mapped files.", (resident - mapped) * page);
    }
    buffer_free(&statm);
}

static void write_process(Buffer *text, time_t started) {
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    metrics_write_single(text, "process_cpu_seconds_total", "counter", "Processor time, without imports.",
                         (double)(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
                             (double)(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) / 1e6);
    metrics_write_single(text, "process_start_time_seconds", "gauge", "When the daemon started.",
                         (double)started);
    write_memory(text);
}

void metrics_write(Metrics *metrics, Buffer *text) {
    pthread_mutex_lock(&metrics->lock);
    write_counters(text, &metrics->requests, "partshot_requests_total", "Requests answered.");
    write_counters(text, &metrics->renders, "partshot_renders_total", "Pictures served, by their X-Cache.");
    write_histograms(text, &metrics->durations, "partshot_request_duration_seconds",
                     "From the request line to the last byte.");
    write_histograms(text, &metrics->stages, "partshot_stage_duration_seconds",
                     "Stages of renders, picks and imports.");
    pthread_mutex_unlock(&metrics->lock);
    write_process(text, metrics->started);
}
