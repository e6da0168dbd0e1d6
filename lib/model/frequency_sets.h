/* The frequency set of each blade row, and of a march. */
#pragma once

#include "model/case.h"

/* The frequencies at which the blades of neighbouring rows pass a row. Adjacent rows that move at
 * the same speed count as one row. */
Frequencies blade_passing_frequencies(Pool *pool, const Case *setup, int row);

/* Gives the sets of the spectral scheme, [rows], and sets the case's `lists_frequencies`. Rows with
 * equal sets get the same array of values, and later the same instants. */
Status frequency_sets_of_rows(Pool *pool, Case *setup, Frequencies **sets, Error *error);

/* The frequencies at which a march is analysed. */
Status frequency_set_of_march(Pool *pool, const Case *setup, Frequencies *set, Error *error);
