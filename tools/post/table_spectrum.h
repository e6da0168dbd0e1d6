/* The spectra of time series, for post spectrum and post plot spectrum. */
#pragma once

#include "request.h"
#include "series.h"

/* One table for the series of all arguments. A march's series are cut to their last period. */
Status spectrum_of_series(const Request *request, Series all[], Table **table, Error *error);
