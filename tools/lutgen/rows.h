/* The rows of a query, as people and spreadsheets write them. */
#pragma once

#include "columns.h"

typedef struct {
    int line;
    double values[2];
} QueryRow;

typedef struct {
    const char *name;  /* of the file */
    Property given[2]; /* the first properties that the header names */
    int count;
    QueryRow *items;
} Rows;

/* `width` is 1 or 2, the number of properties in a row. */
Status rows_read(Pool *pool, const char *path, int width, Rows *rows, Error *error);
