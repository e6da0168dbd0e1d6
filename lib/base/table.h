/* Tables of numbers, and their tab-separated text. */
#pragma once

#include "base/pool.h"

#include <stdio.h>

typedef struct {
    const char *name, *units, *meaning;
} Column;

typedef struct {
    Pool *pool;
    int column_count, row_count;
    Column *columns;
    double **rows;       /* [row_count][column_count] */
    const char *heading; /* the name of a first column of text, or null for none */
    const char **labels; /* [row_count]: the entries of that column */
} Table;

Table *table_new(Pool *pool, const char *heading);

/* All columns come before the first row. */
void table_add_column(Table *table, Column column);

/* Appends a row of zeros and returns it. `label` is null in a table without a heading. */
double *table_add_row(Table *table, const char *label);

void table_print(const Table *table, FILE *stream);

/* Writes to a file, atomically, or to standard output. Fails if a value is not finite.
 * Collective. */
Status table_write(const Table *table, const char *path, Error *error);
