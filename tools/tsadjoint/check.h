/* The adjoint's gradient against central differences of whole solves. */
#pragma once

#include "base/options.h"
#include "gradient.h"

enum { CHECK_ADJOINT, CHECK_DIFFERENCE, CHECK_ERROR };

/* Gives a table with those columns, and a row for each chosen variable. `step` is a fraction of
 * each variable's typical change. */
Status check_gradient(Pool *pool, Study *study, const Objective *objective, const bool chosen[],
                      double step, Table **table, Error *error);

/* Flags the variables that are named, or whose design is; all, if there are no names. */
Status check_choose(Pool *pool, const Case *setup, Words names, bool **chosen, Error *error);
