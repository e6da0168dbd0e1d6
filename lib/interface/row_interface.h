/* @ */
#pragma once

#include "interface/builder.h"

/* Adds a condition for each side of each ring of the interface. */
void tie_interface(const Builder *b, const Interface *interface);
