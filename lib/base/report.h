/* Progress and warnings, on standard error. */
#pragma once

#include "base/pool.h"

#include <stdbool.h>

/* Until this is called with a name, nothing is reported. */
void report_start(const char *tool, bool quiet);

/* Prints a line of progress. On a terminal the next line overwrites it. */
void report_progress(const char *format, ...) PRINTF_LIKE(1);
void report_note(const char *format, ...) PRINTF_LIKE(1);

/* Prints a warning, unless it repeats a recent one. */
void report_warning(const char *format, ...) PRINTF_LIKE(1);

/* Gives each line of a text as a warning, after "SOURCE: " unless `source` is null. A null text has
 * no lines. */
void report_warnings(const char *source, const char *lines);

/* Collects warnings in a text, one a line, even if the tool is quiet. */
typedef struct WarningLog {
    Pool *pool;
    const char **lines;
    bool is_silent; /* the warnings are collected without being printed */
    struct WarningLog *outer;
} WarningLog;

WarningLog *warning_log_open(WarningLog *log);
void warning_log_close(WarningLog **log);

/* Until the end of the block, warnings are appended to the text `*lines`, which may start as null.
 * Only the innermost log receives them. */
// NOLINTBEGIN(bugprone-macro-parentheses): it is a declaration
#define LOG_WARNINGS(pool, lines, is_silent)                              \
    __attribute__((cleanup(warning_log_close))) WarningLog *warning_log = \
        warning_log_open(&(WarningLog){pool, lines, is_silent, NULL})
// NOLINTEND(bugprone-macro-parentheses)

/* Erases the line of progress from a terminal. */
void report_clear(void);
