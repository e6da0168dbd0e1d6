/* Non-reflecting boundary conditions in a march.
 *
 * The characteristic operator of a wave depends on its frequency, which one time level does not
 * show. So the coupling terms treat all waves as plane waves, which is dissipative for any flow.
 * Here the amplitudes at the expected frequencies are estimated from the steps so far, and the
 * difference that their own operators make is added as a known term. A periodic flow then meets the
 * same conditions as with the spectral scheme. */
#pragma once

#include "interface/conditions.h"

typedef struct {
    const InterfaceConditions *interfaces;
    int count;
    struct ModeObserver *items;
    int size;       /* of the memory, in doubles */
    double *memory; /* the complex amplitudes: all that a restart needs */
} NonreflectingState;

/* The amplitudes start from `memory` if that has the right size, and else from the state alone.
 * `interfaces` may be null. */
NonreflectingState nonreflecting_new(Pool *pool, const InterfaceConditions *interfaces, double time,
                                     const double state[], int size, const double memory[]);

/* Moves the interface conditions to a time, and gives the state of a flow that is known at all
 * times. */
typedef Status PeriodicFlowSource(Pool *pool, const void *context, double time, double **state,
                                  Error *error);
/* Fits the amplitudes to such a flow. */
Status nonreflecting_fit(const NonreflectingState *nonreflecting, PeriodicFlowSource *flow,
                         const void *context, Error *error);

/* Updates the amplitudes from the state at the end of a step of that length. */
void nonreflecting_update(const NonreflectingState *nonreflecting, double time, double step,
                          const double state[]);

/* Sets the known term of the interface conditions for a time. */
void nonreflecting_set_time(const NonreflectingState *nonreflecting, double time);
