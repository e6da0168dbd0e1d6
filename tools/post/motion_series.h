/* A body's prescribed pitch, heave, surge or sway as a time series, to plot its loads against. */
#pragma once

#include "request.h"
#include "series.h"

/* Whether the text names a degree of freedom of a [motion], as pitch and heave:GROUP do. */
bool motion_series_is_named(const char *text);

/* `steps` are the time levels of a march, or null for a periodic flow. */
Status motion_series_evaluate(const Request *request, const char *text, const TimeGrid *steps,
                              Series *series, Error *error);
