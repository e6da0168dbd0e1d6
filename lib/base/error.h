/* How a function fails: it returns a status and leaves one line for the user. */
#pragma once

#define PRINTF_LIKE(position) __attribute__((format(printf, position, (position) + 1)))

/* The values are the tools' exit statuses. */
typedef enum {
    STATUS_OK = 0,
    STATUS_FAILED = 1, /* bad input or failed I/O */
    STATUS_USAGE = 2,
    STATUS_UNCONVERGED = 3,
} Status;

typedef struct {
    char message[1024];
} Error;

/* Sets the message, which should say where the fault is and how to correct it. Control characters
 * become spaces. */
void error_set(Error *error, const char *format, ...) PRINTF_LIKE(2);

/* Puts "LOCATION: " before the message, for a caller that knows more about where the error
 * arose. */
void error_prefix(Error *error, const char *format, ...) PRINTF_LIKE(2);

#define FAIL_AS(status, error, ...) (error_set(error, __VA_ARGS__), status)
#define FAIL(error, ...) FAIL_AS(STATUS_FAILED, error, __VA_ARGS__)
#define FAIL_AT(error, ...) (error_prefix(error, __VA_ARGS__), STATUS_FAILED)

/* Passes a failure on to the caller. */
#define TRY(call)                 \
    do {                          \
        Status status_ = (call);  \
        if (status_ != STATUS_OK) \
            return status_;       \
    } while (0)
