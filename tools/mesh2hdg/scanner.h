/* Numbers and lines from a mesh file, in text or binary.
 *
 * The first fault sticks: it is recorded with its place, and later reads give zero. A caller
 * therefore checks `failed` in its loops, and not after every number. */
#pragma once

#include "base/file.h"

#include <stdint.h>

typedef struct {
    const char *start, *at, *end;
    const char *section; /* for messages */
    bool binary, swapped, failed;
    Error *error;
} Scanner;

/* At the start of the file, past any byte-order mark. */
Scanner scanner_new(const Bytes *file, Error *error);

void scan_fail(Scanner *scanner, const char *format, ...) PRINTF_LIKE(2);

/* `width` is the number's size in a binary file: 4 or 8 bytes. */
int64_t scan_integer(Scanner *scanner, int width);
double scan_real(Scanner *scanner);

/* A count of items, refused if the rest of the file cannot hold `numbers` numbers for each. */
int scan_count(Scanner *scanner, int width, int numbers);

/* The rest of the line, trimmed. */
char *scan_line(Scanner *scanner, Pool *pool);

/* The same as UTF-8, without its quotes. */
const char *scan_name(Scanner *scanner, Pool *pool);

/* Passes white space, and returns whether anything follows. */
bool scan_more(Scanner *scanner);
