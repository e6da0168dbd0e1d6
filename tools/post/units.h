/* The units that tables and plots show. */
#pragma once

#include "model/case.h"

/* The units of a quantity whose SI units are `si`. A nondimensional flow has them in terms of the
 * free stream and the mesh's unit of length. `setup` is null for a bare mesh. */
const char *display_units(Pool *pool, const Case *setup, const char *si);
