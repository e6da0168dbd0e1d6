/* Non-reflecting planes in a march.
 *
 * The rule for a wave depends on its frequency, which one moment does not show. So the links take
 * all waves for plane, which damps whatever happens. Here the amplitudes at the frequencies to be
 * expected are learnt from the steps so far, and what their own rules differ by is added as a known
 * term. A periodic flow then meets the same conditions as with the spectral scheme. */
#pragma once

#include "interface/conditions.h"

typedef struct {
    const Ties *ties;
    int count;
    struct Echo *items;
    int size;       /* of the memory */
    double *memory; /* the amplitudes: all that a march needs to go on */
} Echoes;

/* They start from `memory` if that has their size, and else from the state alone. */
Echoes echoes_new(Pool *pool, const Ties *ties, double time, const double state[], int size,
                  const double memory[]);

/* Learns the amplitudes of a flow that is known at all times. `flow` poses the ties for a time, and
 * gives the state. */
typedef Status EchoSource(Pool *pool, const void *context, double time, double **state,
                          Error *error);
Status echoes_recall(const Echoes *echoes, EchoSource *flow, const void *context, Error *error);

/* Takes in the state at the end of a step of that length. */
void echoes_learn(const Echoes *echoes, double time, double step, const double state[]);

/* Sets the ties' known term for a time. */
void echoes_pose(const Echoes *echoes, double time);
