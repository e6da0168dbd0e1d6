/* Progress and warnings, on standard error. */
#pragma once

#include "base/error.h"

#include <stdbool.h>

/* Until this is called with a name, nothing is reported. */
void report_start(const char *tool, bool quiet);

/* A line that the next one overwrites on a terminal, and a plain line elsewhere. */
void report_progress(const char *format, ...) PRINTF_LIKE(1);
void report_note(const char *format, ...) PRINTF_LIKE(1);

/* The same warning is given once. */
void report_warning(const char *format, ...) PRINTF_LIKE(1);

/* Wipes a live progress line. */
void report_clear(void);
