/* Growable bytes or text. A zeroed Buffer is empty. After any append, a NUL follows the last byte. */
#pragma once

#include <stdarg.h>
#include <stddef.h>

typedef struct Buffer {
    char *bytes; /* from malloc, so it can be handed on */
    size_t size, capacity;
} Buffer;

/* Adds `size` unset bytes, and returns the first of them. */
void *buffer_extend(Buffer *buffer, size_t size);
void buffer_append(Buffer *buffer, const void *bytes, size_t size);
void buffer_append_text(Buffer *buffer, const char *text);
void buffer_printf(Buffer *buffer, const char *format, ...) __attribute__((format(printf, 2, 3)));
void buffer_vprintf(Buffer *buffer, const char *format, va_list arguments)
    __attribute__((format(printf, 2, 0)));
void buffer_free(Buffer *buffer);
