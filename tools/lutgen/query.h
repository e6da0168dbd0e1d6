/* Answers to rows of given properties. */
#pragma once

#include "base/table.h"
#include "thermo/substance.h"

Status query_states(Pool *pool, const Substance *substance, const char *path, bool with_transport,
                    Table **table, Error *error);

/* From a column of temperatures or of pressures. */
Status query_saturation(Pool *pool, const Substance *substance, const char *path, Table **table,
                        Error *error);
