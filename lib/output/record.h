/* The quantities that a march records at every step. The record is a table of the time and of each
 * quantity, under the name by which post knows it. */
#pragma once

#include "base/table.h"
#include "output/quantity.h"

/* An empty record, with columns for every integral on the walls and on each outer boundary, and for
 * the case's own list. */
Status record_new(Pool *pool, const Case *setup, Table **record, Error *error);

typedef struct {
    Table *record;
    Quantity *quantities; /* one for each column after the time */
    int run_count;        /* a run is a range of quantities that share their sums */
    int *run_starts;      /* [runs + 1] */
} Recorder;

Status recorder_open(Pool *pool, const Case *setup, Table *record, Recorder *recorder,
                     Error *error);

/* Adds a row for a problem of one time level. */
void recorder_add(const Recorder *recorder, const Problem *problem, const double vector[]);

/* The column that holds a quantity, or NONE. */
int recorder_find(const Recorder *recorder, const Quantity *quantity);
