/* One prescribed value as a function of position and time in the frame of a blade row. */
#pragma once

#include "model/case.h"

/* Round an axis, a component of a vector is taken on the meridian, so that a steady swirl is steady
 * and the same at every angle. */
typedef struct {
    const Case *setup;
    const Row *row;
    const PrescribedData *prescribed_data;
    int slot;
} PrescribedSignal;

/* The value at a position x in the row's frame. */
double prescribed_signal_at(const PrescribedSignal *signal, const double x[3], double time);

bool prescribed_signal_varies_in_space(const PrescribedSignal *signal);

/* The magnitude to which the round-off of the value is relative. */
double prescribed_signal_magnitude(const PrescribedSignal *signal, const double x[3]);
