/* @ */
#pragma once

#include "interface/builder.h"

/* Adds a condition for each side of each ring of the interface. */
void row_interface_add_conditions(const Builder *b, const Interface *interface);
