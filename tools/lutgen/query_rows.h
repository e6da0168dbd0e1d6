/* The rows of a query, as people and spreadsheets write them. */
#pragma once

#include "properties.h"

typedef struct {
    int line; /* in the file, for messages */
    double values[2];
} QueryRow;

typedef struct {
    const char *name;       /* of the file */
    Property prescribed[2]; /* the first properties that the header names */
    int count;
    QueryRow *items;
} QueryRows;

/* `width` is 1 or 2, the number of properties in a row. */
Status rows_read(Pool *pool, const char *path, int width, QueryRows *rows, Error *error);
