/* Command lines. One table of options drives both the parser and the help. */
#pragma once

#include "base/pool.h"

#include <stdbool.h>
#include <stdio.h>

typedef struct {
    int count;
    const char **items;
} Words;

/* Exactly one of the targets is set, and its type says how the value is read. */
typedef struct {
    const char *name; /* without the two dashes; null ends a table */
    char letter;
    const char *value; /* the value's name in the help; null for a flag */
    const char *help;
    bool *flag;
    const char **text;
    Words *list;          /* the option may be repeated */
    int *count;           /* an integer from `minimum` to `maximum` */
    double *number;       /* any finite number */
    double *positive;     /* a number above zero */
    int *choice;          /* the position of the word in `value`, which reads "a|b|c" */
    int minimum, maximum; /* a maximum of 0 stands for ten million */
} Option;

/* Options may stand anywhere before "--". The other words become `operands`. Only a flag or a
 * list may be repeated. */
Status options_parse(Pool *pool, const Option options[], int argc, char *const argv[],
                     Words *operands, Error *error);

void options_print(const Option options[], FILE *stream);
