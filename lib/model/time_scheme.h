/* The discretisation in time of a case: its time grid, or the steps of its march. */
#pragma once

#include "model/case.h"

/* Sets the time grid, and the march if there is one. `earlier` are the instants of an earlier build
 * of the case, which are kept if they suit its frequencies. */
Status time_scheme_build(Pool *pool, Instants earlier, Case *setup, Error *error);

/* Warns of frequencies that are close together, and of a key that the scheme does not use. */
void time_give_warnings(const Case *setup);
