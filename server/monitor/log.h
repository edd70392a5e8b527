/* The daemon's log: one JSON object a line, on standard error. Any thread may write. A reader that stops
 * reading costs lines, never the service. */
#pragma once

#include <stdint.h>

#include "scene/base/buffer.h"

typedef enum LogLevel {
    LOG_LEVEL_INFO,
    LOG_LEVEL_WARNING,
    LOG_LEVEL_ERROR,
    LOG_LEVEL_OFF
} LogLevel;

/* Lines below this level are left out. Call it before any thread starts. */
void log_set_level(LogLevel level);

void log_message(LogLevel level, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* A line with fields: log_begin → log_add_* → log_end. */
typedef struct LogLine {
    LogLevel level;
    Buffer json;
} LogLine;

LogLine log_begin(LogLevel level, const char *message);
/* Adds nothing for NULL or empty text. */
void log_add_text(LogLine *line, const char *name, const char *text);
void log_add_count(LogLine *line, const char *name, uint64_t count);
void log_add_milliseconds(LogLine *line, const char *name, double milliseconds);
void log_end(LogLine *line);

/* The lines lost because standard error did not take them. */
uint64_t log_dropped_count(void);
