/* Reading a user's table of measurements. */
#pragma once

#include "base/table.h"

/* The file has a line of names, and then lines of numbers. Missing numbers become NaN. */
Status measurements_read(Pool *pool, const char *path, Table **table, Error *error);
