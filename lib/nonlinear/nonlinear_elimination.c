/* Chooses a subdomain round the most nonlinear element, and has it solved. */
#include "nonlinear/nonlinear_elimination.h"

#include "hdg/subdomain.h"
#include "precond/solver_policy.h"

#include <math.h>

/* A subdomain is not divided again, and in a march the time step already limits the
 * nonlinearity. */
bool nonlinear_elimination_applies(const Problem *problem)
{
    const Space *space = problem->space;
    return space->physics->equations->turbulence.count && space->order > 1 && !problem->stage_rhs &&
           !space->is_subdomain;
}

/* The distance across an element to that side, in units of the element's length: 1 along the
 * element, and less across a thin one. */
static double crossing_length(const Problem *problem, int element, int side)
{
    const double *areas = problem_element_instant(problem, element, 0)->geometry->side_areas;
    double least = INFINITY;
    for (int s = 0; s < problem->space->cells[element].reference->side_count; s++)
        least = fmin(least, areas[s]);
    return least / areas[side];
}

/* Lowers each distance to that of the shortest path through neighbours, as far as the reach. */
static void propagate_distances(const Problem *problem, double distances[])
{
    SCRATCH_POOL(scratch);
    const Space *space = problem->space;
    double reach = POLICY.elimination.reach;
    double *trace_distances = NEW(scratch, double, space->pattern.block_count);
    for (int t = 0; t < space->pattern.block_count; t++)
        trace_distances[t] = INFINITY;
    for (bool has_changed = true; comm_any(space_comm(space), has_changed);) {
        has_changed = false;
        halo_exchange_blocks(&space->pattern, REDUCE_MIN, trace_distances);
        for (int e = 0; e < space->cell_count; e++)
            for (int s = 0; s < space->cells[e].reference->side_count; s++) {
                double *own = &trace_distances[space->cells[e].sides[s].trace];
                double half = crossing_length(problem, e, s) / 2;
                has_changed |= distances[e] + half < fmin(*own, reach) ||
                               *own + half < fmin(distances[e], reach);
                *own = fmin(*own, distances[e] + half);
                distances[e] = fmin(distances[e], *own + half);
            }
    }
}

/* The most nonlinear elements and their neighbourhood, in the blade row of the worst element. */
static Group choose_elements(Pool *pool, const Problem *problem, const double indicator[], int *row)
{
    const Space *space = problem->space;
    double *distances = NEW(pool, double, space->cell_count);
    int worst = 0;
    for (int e = 0; e < space->cell_count; e++)
        worst = indicator[e] > indicator[worst] ? e : worst;
    double critical =
        POLICY.elimination.critical_fraction * comm_max(space_comm(space), indicator[worst]);
    *row = comm_argmax(space_comm(space), indicator[worst], space->cells[worst].row);
    for (int e = 0; e < space->cell_count; e++)
        distances[e] = space->cells[e].row == *row && indicator[e] >= critical ? 0 : INFINITY;
    propagate_distances(problem, distances);
    Group elements = {0};
    for (int e = 0; e < space->cell_count; e++)
        if (distances[e] < POLICY.elimination.reach && space->cells[e].row == *row &&
            subdomain_admits(space, e))
            *APPEND(pool, elements.members, elements.count) = e;
    return elements;
}

EliminationOutcome nonlinear_elimination_solve(const Problem *problem, const double indicator[],
                                               double cfl, SubdomainSolver *solve, double state[])
{
    SCRATCH_POOL(scratch);
    int row;
    Group elements = choose_elements(scratch, problem, indicator, &row);
    double count = comm_sum(space_comm(problem->space), elements.count);
    if (count == 0 ||
        count > POLICY.elimination.max_mesh_fraction * problem->space->setup->mesh->element_count)
        return ELIMINATION_NOT_LOCAL;
    Subdomain *subdomain = subdomain_new(scratch, problem, row, elements);
    double *local_state = subdomain_restrict(scratch, subdomain, state);
    if (!solve(&subdomain->problem, local_state, fmin(cfl, POLICY.elimination.initial_cfl)))
        return ELIMINATION_FAILED;
    subdomain_inject(subdomain, local_state, state);
    return ELIMINATION_CONVERGED;
}
