/* The CFL controller: it slows the most nonlinear elements, and their neighbours by degrees. */
#include "nonlinear/cfl_control.h"

#include <math.h>

StepOutcome step_outcome(double length, double ratio, double contraction)
{
    return (StepOutcome){.length = length,
                         .ratio = ratio,
                         .contraction = contraction,
                         .is_nearly_linear = length == 1 && ratio < POLICY.newton.linear_ratio &&
                                             !(contraction > POLICY.newton.linear_contraction)};
}

double cfl_growth_factor(StepOutcome outcome)
{
    if (outcome.length < 1)
        return fmax(POLICY.cfl.deepest_cut, POLICY.cfl.cut_per_length * outcome.length);
    if (outcome.is_nearly_linear)
        return fmin(POLICY.cfl.max_ser_growth, POLICY.cfl.ser_factor / outcome.ratio);
    return fmin(POLICY.cfl.max_growth,
                fmax(POLICY.cfl.min_growth, POLICY.cfl.target_contraction / outcome.contraction));
}

/* The factor for the elements that did not limit the step. */
static double growth_of_others(StepOutcome outcome)
{
    if (outcome.length == 1)
        return fmax(cfl_growth_factor(outcome), POLICY.cfl.others_after_full);
    return outcome.length > 0 ? POLICY.cfl.others_after_damped : POLICY.cfl.others_after_rejected;
}

/* Limits the ratio between the CFL numbers of neighbours, by one layer of elements in each sweep.
 */
static void grade(const Space *space, double cfls[])
{
    SCRATCH_POOL(scratch);
    double *lowest = NEW(scratch, double, space->pattern.block_count); /* beside each trace */
    for (int layer = 0; layer < POLICY.cfl.grading_layers; layer++) {
        for (int t = 0; t < space->pattern.block_count; t++)
            lowest[t] = INFINITY;
        for (int e = 0; e < space->cell_count; e++)
            for (int s = 0; s < space->cells[e].reference->side_count; s++) {
                double *own = &lowest[space->cells[e].sides[s].trace];
                *own = fmin(*own, cfls[e]);
            }
        halo_exchange_blocks(&space->pattern, REDUCE_MIN, lowest);
        for (int e = 0; e < space->cell_count; e++)
            for (int s = 0; s < space->cells[e].reference->side_count; s++)
                cfls[e] = fmin(cfls[e],
                               POLICY.cfl.neighbour_ratio * lowest[space->cells[e].sides[s].trace]);
    }
}

static double largest_indicator(const Space *space, const double indicator[])
{
    double largest = 0;
    for (int e = 0; e < space->cell_count; e++)
        largest = fmax(largest, indicator[e]);
    return comm_max(space_comm(space), largest);
}

double cfl_adapt(const Space *space, StepOutcome outcome, const double indicator[], double cfls[])
{
    bool is_local = indicator && !outcome.is_nearly_linear;
    double critical =
        is_local ? POLICY.cfl.critical_fraction * largest_indicator(space, indicator) : 0;
    double factor = cfl_growth_factor(outcome), of_others = growth_of_others(outcome);
    double lowest = INFINITY;
    for (int e = 0; e < space->cell_count; e++) {
        if (is_local && indicator[e] < critical)
            cfls[e] *= of_others;
        else if (factor < 1)
            cfls[e] = factor * fmin(cfls[e], POLICY.cfl.max_before_cut);
        else
            cfls[e] *= factor;
        cfls[e] = fmin(cfls[e], CFL_UNLIMITED);
        lowest = fmin(lowest, cfls[e]);
    }
    if (is_local)
        grade(space, cfls);
    return comm_min(space_comm(space), lowest);
}
