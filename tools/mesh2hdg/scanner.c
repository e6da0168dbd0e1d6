/* Reading numbers and lines from a mesh file. */
#include "scanner.h"

#include "base/text.h"
#include "raw_mesh.h"

#include <ctype.h>
#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

Scanner scanner_new(const Bytes *file, Error *error)
{
    int mark = strncmp(file->data, "\xef\xbb\xbf", 3) ? 0 : 3;
    return (Scanner){.start = file->data,
                     .at = file->data + mark,
                     .end = file->data + file->size,
                     .error = error};
}

void scan_fail(Scanner *s, const char *format, ...)
{
    if (s->failed)
        return;
    char cause[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    long line = 1;
    for (const char *c = s->start; c < s->at; c++)
        line += *c == '\n';
    error_set(s->error, "%s %ld%s%.40s: %s", s->binary ? "byte" : "line",
              s->binary ? (long)(s->at - s->start) : line, s->section ? ", in " : "",
              s->section ? s->section : "", cause);
    s->failed = true;
}

static void fail_truncated(Scanner *s)
{
    scan_fail(s, "the file ends too soon; it is truncated, so write it again");
}

bool scan_more(Scanner *s)
{
    while (s->at < s->end && isspace((unsigned char)*s->at))
        s->at++;
    return !s->failed && s->at < s->end;
}

static void read_bytes(Scanner *s, int width, void *value)
{
    if (s->end - s->at < width)
        fail_truncated(s);
    if (s->failed)
        return;
    for (int k = 0; k < width; k++)
        ((char *)value)[k] = s->at[s->swapped ? width - 1 - k : k];
    s->at += width;
}

/* Moves to `after`, the end of a number in text, if the number is a whole word. A % ends a word,
 * since it starts a comment in SU2's format. */
static bool accept(Scanner *s, const char *after, const char *expected)
{
    if (!scan_more(s))
        fail_truncated(s);
    else if (after <= s->at || (after < s->end && !isspace((unsigned char)*after) && *after != '%'))
        scan_fail(s, "found '%.*s' in place of %s; the file is damaged, so write it again",
                  (int)fmin(30, (double)strcspn(s->at, " \r\n")), s->at, expected);
    else
        s->at = after;
    return !s->failed;
}

int64_t scan_integer(Scanner *s, int width)
{
    int32_t narrow = 0;
    int64_t wide = 0;
    if (s->binary) {
        read_bytes(s, width, width == sizeof narrow ? (void *)&narrow : (void *)&wide);
        return narrow + wide;
    }
    char *after;
    wide = strtoll(s->at, &after, 10);
    return accept(s, after, "a whole number") ? wide : 0;
}

/* Reads a number whose exponent is marked by Fortran's D, at which `*after` points. Moves
 * `*after` to the number's end. */
static double read_fortran_real(const char *start, char **after)
{
    char word[128] = "", *end;
    size_t mark = (size_t)(*after - start);
    memcpy(word, start, strnlen(start, sizeof word - 1));
    if (mark < sizeof word - 1)
        word[mark] = 'e';
    double value = strtod(word, &end);
    *after = (char *)start + (end - word);
    return value;
}

double scan_real(Scanner *s)
{
    double value = 0;
    if (s->binary) {
        read_bytes(s, sizeof value, &value);
        return value;
    }
    char *after;
    value = strtod(s->at, &after);
    if (after > s->at && (*after == 'D' || *after == 'd'))
        value = read_fortran_real(s->at, &after);
    return accept(s, after, "a number") ? value : 0;
}

int scan_count(Scanner *s, int width, int numbers)
{
    int64_t count = scan_integer(s, width), least_bytes = s->binary ? 4 : 2;
    if (count < 0 || count > (s->end - s->at) / (least_bytes * numbers))
        scan_fail(s,
                  "a count of %lld is more than the file holds; it is truncated or damaged, so "
                  "write it again",
                  (long long)count);
    else if (count > MAX_RAW_COUNT)
        scan_fail(s, "a count of %lld is past the limit of %d; use a coarser mesh",
                  (long long)count, MAX_RAW_COUNT);
    return s->failed ? 0 : (int)count;
}

char *scan_line(Scanner *s, Pool *pool)
{
    const char *newline = memchr(s->at, '\n', (size_t)(s->end - s->at)), *start = s->at;
    s->at = newline ? newline + 1 : s->end;
    return text_trim(pool_format(pool, "%.*s", (int)fmin(1024, (double)(s->at - start)), start));
}

const char *scan_name(Scanner *s, Pool *pool)
{
    char *text = scan_line(s, pool), *close = strrchr(text, '"');
    if (*text == '"' && close > text) {
        *close = '\0';
        text++;
    }
    s->failed = s->failed || text_check_name(text_normalize(text), s->error) != STATUS_OK;
    return s->failed ? "" : text_trim(text);
}
