/* The union of sets of frequencies, and instants that sample it. */
#include "time/merged_grid.h"

#include "time/instants.h"

#include <math.h>

enum { STEPS_PER_CYCLE = 3, MAX_CYCLES = 100 }; /* of the highest frequency */

/* Uniform steps through a short period keep the products of two members from aliasing onto any
 * member. Without a short period, taking twice the necessary instants is cheaper than optimising
 * them. */
static const TimeGrid *sample(Pool *pool, Frequencies set)
{
    SCRATCH_POOL(scratch);
    double period = frequencies_period(set), cycles = round(period * set.values[set.count - 1]);
    if (period == 0 || cycles > MAX_CYCLES)
        return time_grid_at(pool, set, 4 * set.count + 1,
                            instants_spread(scratch, set, 4 * set.count + 1), 0);
    int count = STEPS_PER_CYCLE * (int)cycles + 1;
    double *times = NEW(scratch, double, count);
    for (int n = 0; n < count; n++)
        times[n] = period * n / count;
    return time_grid_at(pool, set, count, times, 0);
}

const TimeGrid *time_grid_union(Pool *pool, int count, const TimeGrid *const grids[])
{
    SCRATCH_POOL(scratch);
    Frequencies all = {0};
    for (int k = 0; k < count; k++)
        for (int j = 0; j < grids[k]->set.count; j++)
            frequencies_add(scratch, &all, grids[k]->set.values[j]);
    for (int k = 0; k < count; k++)
        if (grids[k]->set.count >= all.count)
            return grids[k];
    return sample(pool, frequencies_sorted(scratch, all));
}
