/* The readers of the optional parts of a fluid's file. */
#pragma once

#include "thermo/equation.h"
#include "thermo/json_values.h"

/* The file may lack either part. The transport reader needs the equation's constants. */
Status melting_read_json(Pool *pool, const json_t *fluid, MeltingLine *line, Error *error);
Status transport_read_json(Pool *pool, const json_t *fluid, EquationOfState *equation,
                           Error *error);
