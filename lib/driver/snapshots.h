/* The few states that a march keeps: evenly spread over its last window, or over all of it. */
#pragma once

#include "driver/stepper.h"

typedef struct {
    const Space *space;
    int count, capacity;
    int64_t last_slot;
    TimeLevel *levels; /* [capacity], the oldest first */
} Snapshots;

/* Starts with those instants of the time grid that a march of this case would have kept. The vector
 * holds all of the grid's instants. */
Snapshots snapshots_new(Pool *pool, const Space *space, const TimeGrid *time_grid,
                        const double vector[]);

/* The most snapshots that a march keeps. */
int snapshots_capacity(const Marching *march);

/* Offers the state after a whole number of steps. */
void snapshots_offer(Snapshots *snapshots, int step, TimeLevel level);

/* `change` is how much the last window changed the flow, and `amplitude` the most that the flow
 * differed from its last state within that window. Both are relative to the norm of the state.
 * False unless the snapshots span exactly one window. */
bool snapshots_compare(const Snapshots *snapshots, double *change, double *amplitude);

/* The snapshots as a dataset's state, with some extra time levels sorted in among them. An extra
 * whose time is NaN is left out. */
State *snapshots_export(Pool *pool, const Snapshots *snapshots, int extra_count,
                        const TimeLevel extras[]);
