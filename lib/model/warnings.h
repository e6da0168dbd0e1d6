/* Warnings about a case that is valid, but is unlikely to be what the user meant. */
#pragma once

#include "model/case.h"

/* Gives all warnings: those below, those of the waves, the annulus and the time scheme, and those
 * of boundary values that look like a slip in the units or that cannot drive a flow. */
void case_give_warnings(const Case *setup);

/* Warns of prescribed values that jump across the periodic sides. */
void periodic_values_give_warnings(const Case *setup);

/* Warns of walls whose straight faces are too coarse for the order. */
void wall_smoothness_give_warnings(const Case *setup);

/* Warns of a table() in an expression whose range does not fit the mesh. */
void tables_give_warnings(const Case *setup);
