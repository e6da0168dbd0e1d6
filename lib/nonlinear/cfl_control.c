/* Slowing the elements that are to blame, and their neighbours by degrees. */
#include "nonlinear/cfl_control.h"

#include <math.h>

enum { RINGS = 6 };
static const double AFTER_TROUBLE = 1e4, BLAMED_SHARE = 0.2, NEIGHBOUR_RATIO = 3;

static void grade(const Space *space, double cfls[])
{
    SCRATCH_POOL(scratch);
    double *lowest = NEW(scratch, double, space->pattern.block_count);
    for (int ring = 0; ring < RINGS; ring++) {
        for (int t = 0; t < space->pattern.block_count; t++)
            lowest[t] = INFINITY;
        for (int e = 0; e < space->cell_count; e++)
            for (int s = 0; s < space->cells[e].reference->side_count; s++) {
                double *own = &lowest[space->cells[e].sides[s].trace];
                *own = fmin(*own, cfls[e]);
            }
        halo_exchange_blocks(&space->pattern, COMBINE_MIN, lowest);
        for (int e = 0; e < space->cell_count; e++)
            for (int s = 0; s < space->cells[e].reference->side_count; s++)
                cfls[e] = fmin(cfls[e], NEIGHBOUR_RATIO * lowest[space->cells[e].sides[s].trace]);
    }
}

double cfl_adapt(const Space *space, double length, double factor, const double blame[],
                 double cfls[])
{
    double worst = 0, lowest = INFINITY;
    for (int e = 0; blame && e < space->cell_count; e++)
        worst = fmax(worst, blame[e]);
    worst = comm_max(space_comm(space), worst);
    double of_others = length == 1 ? fmax(factor, 3) : length > 0 ? 1.5 : 0.5;
    for (int e = 0; e < space->cell_count; e++) {
        if (blame && blame[e] < BLAMED_SHARE * worst)
            cfls[e] *= of_others;
        else
            cfls[e] = factor * (factor < 1 ? fmin(cfls[e], AFTER_TROUBLE) : cfls[e]);
        cfls[e] = fmin(cfls[e], CFL_UNLIMITED);
        lowest = fmin(lowest, cfls[e]);
    }
    if (blame)
        grade(space, cfls);
    return comm_min(space_comm(space), lowest);
}
