/* Formatting of error messages. */
#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>

static void compose(Error *error, const char *format, va_list arguments)
{
    vsnprintf(error->message, sizeof error->message, format, arguments);
    for (char *c = error->message; *c; c++)
        if ((unsigned char)*c < ' ')
            *c = ' ';
}

void error_set(Error *error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    compose(error, format, arguments);
    va_end(arguments);
}

void error_prefix(Error *error, const char *format, ...)
{
    Error location, cause = *error;
    va_list arguments;
    va_start(arguments, format);
    compose(&location, format, arguments);
    va_end(arguments);
    error_set(error, "%s: %s", location.message, cause.message);
}
