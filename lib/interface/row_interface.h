/* Interfaces between blade rows: sliding interfaces and mixing planes.
 *
 * Two sides that can be compared point by point are joined by a mortar. Otherwise they exchange
 * each circumferential mode that both rows resolve, and every other mode leaves without reflection.
 * A mixing plane exchanges only the mean over time and pitch. */
#pragma once

#include "interface/builder.h"

/* Adds a condition for each side of each ring of the interface. */
void row_interface_add_conditions(const InterfaceBuilder *b, const Interface *interface);
