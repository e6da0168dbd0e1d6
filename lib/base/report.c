/* Progress and warnings, on standard error. */
#include "base/report.h"

#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { REMEMBERED = 32 };

static const char *tool_name;
static bool has_progress_line;
static WarningLog *current_log;

void report_start(const char *tool, bool quiet)
{
    tool_name = quiet ? NULL : tool;
}

void report_clear(void)
{
    if (has_progress_line)
        fputs("\r\033[K", stderr);
    has_progress_line = false;
}

/* Whether a warning is among the latest ones, which are remembered by their FNV-1a hashes. */
static bool is_repeat(const char *warning)
{
    static uint64_t hashes[REMEMBERED];
    static unsigned count;
    uint64_t hash = 0xcbf29ce484222325;
    for (; *warning; warning++)
        hash = (hash ^ (unsigned char)*warning) * 0x100000001b3;
    for (int k = 0; k < REMEMBERED; k++)
        if (hashes[k] == hash)
            return true;
    hashes[count++ % REMEMBERED] = hash;
    return false;
}

/* Each line takes a single write, because the tools of a pipeline share the stream. */
static void print_line(const char *label, bool is_transient, const char *format, va_list arguments)
{
    if (!tool_name)
        return;
    char text[1024];
    vsnprintf(text, sizeof text, format, arguments);
    if (*label && is_repeat(text))
        return;
    report_clear();
    fprintf(stderr, "%s: %s%s%s", tool_name, label, text, is_transient ? "" : "\n");
    has_progress_line = is_transient;
}

void report_progress(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print_line("", isatty(STDERR_FILENO), format, arguments);
    va_end(arguments);
}

void report_note(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print_line("", false, format, arguments);
    va_end(arguments);
}

WarningLog *warning_log_open(WarningLog *log)
{
    log->outer = current_log;
    return current_log = log;
}

void warning_log_close(WarningLog **log)
{
    current_log = (*log)->outer;
}

static void log_warning(const WarningLog *log, const char *format, va_list arguments)
{
    Error raw, line;
    vsnprintf(raw.message, sizeof raw.message, format, arguments);
    error_set(&line, "%s", raw.message); /* this turns line breaks into spaces */
#pragma omp critical(warning_log)
    if (!*log->lines)
        *log->lines = pool_format(log->pool, "%s", line.message);
    else if (!strstr(*log->lines, line.message))
        *log->lines = pool_format(log->pool, "%s\n%s", *log->lines, line.message);
}

void report_warning(const char *format, ...)
{
    va_list arguments;
    if (current_log) {
        va_start(arguments, format);
        log_warning(current_log, format, arguments);
        va_end(arguments);
    }
    if (current_log && current_log->is_silent)
        return;
    va_start(arguments, format);
    print_line("warning: ", false, format, arguments);
    va_end(arguments);
}

void report_warnings(const char *source, const char *lines)
{
    while (lines && *lines) {
        size_t length = strcspn(lines, "\n");
        Error line;
        error_set(&line, "%.*s", (int)length, lines);
        if (source)
            error_prefix(&line, "%s", source);
        report_warning("%s", line.message);
        lines += length + (lines[length] == '\n');
    }
}
