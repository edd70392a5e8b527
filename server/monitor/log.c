#include "server/monitor/log.h"

#include <inttypes.h>
#include <limits.h>
#include <poll.h>
#include <pthread.h>
#include <stdatomic.h>
#include <time.h>
#include <unistd.h>

#include "api/json_writer.h"
#include "scene/base/file.h"
#include "scene/base/memory.h"

enum {
    PATIENCE_MS = 100 /* for a full pipe, before its reader counts as stalled */
};

static LogLevel threshold;
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static bool reader_stalled;
static atomic_uint_fast64_t dropped;

void log_set_level(LogLevel level) {
    threshold = level;
}

LogLine log_begin(LogLevel level, const char *message) {
    static const char *const names[] = {"info", "warning", "error"};
    struct timespec now;
    struct tm utc;
    char time[32];
    clock_gettime(CLOCK_REALTIME, &now);
    strftime(time, sizeof time, "%Y-%m-%dT%H:%M:%S", gmtime_r(&now.tv_sec, &utc));
    LogLine line = {.level = level};
    buffer_printf(&line.json, "{\"time\":\"%s.%03ldZ\",\"level\":\"%s\"", time, now.tv_nsec / 1000000,
                  names[level]);
    log_add_text(&line, "message", message);
    return line;
}

void log_add_text(LogLine *line, const char *name, const char *text) {
    if (!text || !*text)
        return;
    buffer_printf(&line->json, ",\"%s\":", name);
    json_write_text(&line->json, text);
}

void log_add_count(LogLine *line, const char *name, uint64_t count) {
    buffer_printf(&line->json, ",\"%s\":%" PRIu64, name, count);
}

void log_add_milliseconds(LogLine *line, const char *name, double milliseconds) {
    buffer_printf(&line->json, ",\"%s\":%.3f", name, milliseconds);
}

/* A pipe that polls as writable takes PIPE_BUF bytes without blocking. */
static bool write_unless_stalled(const Buffer *text) {
    for (size_t done = 0; done < text->size; done += PIPE_BUF) {
        struct pollfd output = {.fd = STDERR_FILENO, .events = POLLOUT};
        reader_stalled = poll(&output, 1, reader_stalled ? 0 : PATIENCE_MS) == 0;
        if (reader_stalled ||
            !file_write_all(STDERR_FILENO, text->bytes + done, MIN(text->size - done, PIPE_BUF)))
            return false;
    }
    return true;
}

void log_end(LogLine *line) {
    if (line->level >= threshold) {
        buffer_append_text(&line->json, "}\n");
        pthread_mutex_lock(&lock);
        dropped += !write_unless_stalled(&line->json);
        pthread_mutex_unlock(&lock);
    }
    buffer_free(&line->json);
}

void log_message(LogLevel level, const char *format, ...) {
    Buffer message = {0};
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&message, format, arguments);
    va_end(arguments);
    LogLine line = log_begin(level, message.bytes);
    log_end(&line);
    buffer_free(&message);
}

uint64_t log_dropped_count(void) {
    return dropped;
}
