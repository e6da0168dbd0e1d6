/* Tables of a fluid's properties, at the states that the rows of a file prescribe. */
#pragma once

#include "base/table.h"
#include "thermo/substance.h"

/* Each row prescribes two properties. */
Status query_states(Pool *pool, const Substance *substance, const char *path, bool with_transport,
                    Table **table, Error *error);

/* Each row prescribes a temperature or a pressure. */
Status query_saturation(Pool *pool, const Substance *substance, const char *path, Table **table,
                        Error *error);
