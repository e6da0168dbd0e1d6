/* The time grids of the spectral scheme, one for each blade row. */
#pragma once

#include "model/case.h"

/* Sets the case's time grid. A row keeps its `earlier` instants if they suit its frequencies. */
Status time_grids_build(Pool *pool, Instants earlier, Case *setup, Error *error);
