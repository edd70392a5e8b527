/* Runs programs for tests. A child dies with the thread that started it. */
#pragma once

#include <stdbool.h>
#include <sys/types.h>

/* The partshot of the same build as this test. */
const char *program_path(void);

/* argv[0] is looked for on PATH, and NULL ends argv. Output goes to the two files. */
pid_t process_start(const char *const *argv, const char *output_path, const char *errors_path);
/* Returns the exit status, or 128 plus the signal that ended it. */
int process_wait(pid_t pid);
/* Whether it has ended; process_wait must still follow. */
bool process_has_ended(pid_t pid);

/* The text lasts until the test ends. */
typedef struct Outcome {
    int status;
    const char *output, *errors;
} Outcome;

/* Runs partshot to its end. NULL ends the arguments. */
Outcome program_run(const char *const *arguments);
#define PROGRAM_RUN(...) program_run((const char *[]){__VA_ARGS__, NULL})

/* A whole file, which lasts until the test ends; empty if it cannot be read. */
const char *text_of_file(const char *path);
