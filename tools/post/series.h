/* Time series of the quantities that a command names. */
#pragma once

#include "request.h"

typedef struct {
    Column column;
    const TimeGrid *time_grid;
    const double *values; /* [time_grid->count] */
} Series;

/* Gives one series for each of the request's arguments. */
Status series_evaluate(const Request *request, Series **series, Error *error);
