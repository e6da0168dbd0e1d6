/* What the readers of a fluid's file share. */
#pragma once

#include "thermo/equation.h"

#include <jansson.h>

/* A key holds a number, or a list of `count`. */
Status fluid_json_value(const json_t *group, const char *key, size_t index, size_t count,
                        double *value, Error *error);

const char *fluid_json_text(Pool *pool, const json_t *owner, const char *key,
                            const char *otherwise);

/* The file may lack either. The transport needs the equation's constants. */
Status melting_read_json(Pool *pool, const json_t *fluid, MeltingLine *line, Error *error);
Status transport_read_json(Pool *pool, const json_t *fluid, Equation *equation, Error *error);
