/* The few states that a march keeps: evenly spread over its last window, or over all of it. */
#pragma once

#include "driver/stepper.h"

typedef struct {
    const Space *space;
    int count, capacity;
    int64_t last_slot;
    TimeLevel *levels; /* [capacity], the oldest first */
} Snapshots;

/* Starts with those of the instants that a march of this case would have kept. The vector holds all
 * of them. */
Snapshots snapshots_new(Pool *pool, const Space *space, const TimeGrid *time_grid,
                        const double vector[]);

/* How many there may be. */
int snapshots_capacity(const Marching *march);

/* Offers the state after a whole number of steps. */
void snapshots_offer(Snapshots *snapshots, int step, TimeLevel moment);

/* How much the last window changed the flow, and the most that the flow differed within it, both
 * over the size of the state. False unless the snapshots span exactly one window. */
bool snapshots_compare(const Snapshots *snapshots, double *change, double *swing);

/* With some later or earlier moments among them; one whose time is NaN is left out. */
State *snapshots_export(Pool *pool, const Snapshots *snapshots, int extra_count,
                        const TimeLevel extras[]);
