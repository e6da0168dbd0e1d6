/* The memory and work of a solve, without solving. */
#pragma once

#include "base/table.h"
#include "nonlinear/newton.h"

/* A table with a row for 1, 2, 4 and so on up to `ranks` ranks, at the case's own order and
 * frequencies. */
Status estimate_table(Pool *pool, const Case *setup, LinearMethod linear, int ranks, Table **table,
                      Error *error);
