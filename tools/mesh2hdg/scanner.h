/* Numbers and lines from a mesh file, in text or binary.
 *
 * The first failure is recorded with its position in the file, and later reads give zero. A
 * caller therefore checks `failed` in its loops, and not after every number. */
#pragma once

#include "base/file.h"

#include <stdint.h>

typedef struct {
    const char *start, *at, *end;
    const char *section; /* for messages */
    bool binary;
    bool swapped; /* the file has the other byte order */
    bool failed;
    Error *error;
} Scanner;

/* Returns a scanner at the start of the file, past any byte-order mark. */
Scanner scanner_new(const Bytes *file, Error *error);

void scan_fail(Scanner *scanner, const char *format, ...) PRINTF_LIKE(2);

/* `width` is the number's size in a binary file: 4 or 8 bytes. */
int64_t scan_integer(Scanner *scanner, int width);
double scan_real(Scanner *scanner);

/* Reads a count of items, and refuses it if the rest of the file cannot hold `numbers` numbers
 * for each item. */
int scan_count(Scanner *scanner, int width, int numbers);

/* Reads the rest of the line, and trims it. */
char *scan_line(Scanner *scanner, Pool *pool);

/* Reads the rest of the line as a name in UTF-8, without its quotes. */
const char *scan_name(Scanner *scanner, Pool *pool);

/* Skips white space, and returns whether anything follows. */
bool scan_more(Scanner *scanner);
