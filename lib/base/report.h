/* Progress and warnings, on standard error. */
#pragma once

#include "base/pool.h"

#include <stdbool.h>

/* Until this is called with a name, nothing is reported. */
void report_start(const char *tool, bool quiet);

/* A line that the next one overwrites on a terminal, and a plain line elsewhere. */
void report_progress(const char *format, ...) PRINTF_LIKE(1);
void report_note(const char *format, ...) PRINTF_LIKE(1);

/* The same warning is given once. */
void report_warning(const char *format, ...) PRINTF_LIKE(1);

/* Gives each line of a text as a warning, after "SOURCE: " unless that is null. So may the text be.
 */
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
#define LOG_WARNINGS(pool, lines, is_silent)                              \
    __attribute__((cleanup(warning_log_close))) WarningLog *warning_log = \
        warning_log_open(&(WarningLog){pool, lines, is_silent, NULL})

/* Wipes a live progress line. */
void report_clear(void);
