/* The [flow] section. */
#pragma once

#include "io/case/values.h"

/* Finds the equation set. This needs no parsed values, and so can come before keys_parse. */
Status flow_read_equations(const Document *document, const Equations **equations, Error *error);

/* Reads the other keys. The description must have its equations. */
Status flow_read(const ValueReader *reader, const Section *section, Error *error);
