/* Non-reflecting planes in a march.
 *
 * The rule for a wave depends on its frequency, which one moment does not show. So the links take
 * all waves for plane, which damps whatever happens. Here the amplitudes at the frequencies to be
 * expected are learnt from the steps so far, and what their own rules differ by is added as a known
 * term. A periodic flow then meets the same conditions as with the spectral scheme. */
#pragma once

#include "interface/conditions.h"

typedef struct {
    const InterfaceConditions *interfaces;
    int count;
    struct ModeObserver *items;
    int size;       /* of the memory */
    double *memory; /* the amplitudes: all that a march needs to go on */
} NonreflectingState;

/* They start from `memory` if that has their size, and else from the state alone. */
NonreflectingState nonreflecting_new(Pool *pool, const InterfaceConditions *interfaces, double time,
                                     const double state[], int size, const double memory[]);

/* Learns the amplitudes of a flow that is known at all times. `flow` poses the ties for a time, and
 * gives the state. */
typedef Status PeriodicFlowSource(Pool *pool, const void *context, double time, double **state,
                                  Error *error);
Status nonreflecting_recall(const NonreflectingState *bank, PeriodicFlowSource *flow,
                            const void *context, Error *error);

/* Takes in the state at the end of a step of that length. */
void nonreflecting_learn(const NonreflectingState *bank, double time, double step,
                         const double state[]);

/* Sets the ties' known term for a time. */
void nonreflecting_pose(const NonreflectingState *bank, double time);
