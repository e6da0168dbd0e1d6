/* Periodic sides with a phase lag, which let one passage stand for a whole blade row. Each harmonic
 * on the image of a face is that on the face times exp(-2 pi i wavenumber distance), where the
 * distance is pitchwise. Each side has its own traces, and a mortar with that factor joins them. */
#pragma once

#include "interface/builder.h"

/* Adds a condition for each of the two periodic sides of a row, if they have a phase lag. */
void phase_lag_add_conditions(const InterfaceBuilder *b, int row);
