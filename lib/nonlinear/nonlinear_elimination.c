/* Choosing a patch round the worst element, and solving it. */
#include "nonlinear/nonlinear_elimination.h"

#include "hdg/subdomain.h"
#include "nonlinear/newton.h"

#include <math.h>

enum { MAX_STEPS = 60 };

/* A patch holds the elements with this share of the worst's blame, and all within this reach of
 * them. One that holds too much of the mesh would save nothing. */
static const double BLAMED_SHARE = 0.2, REACH = 2, LARGEST_SHARE = 0.35;

static const double FIRST_CFL = 1e3, SETTLED_CFL = 1e4, REDUCTION = 1e-2;

/* An excerpt is not cut up again, and a stage of a march has its time step to calm it. */
bool nonlinear_elimination_applies(const Problem *problem)
{
    const Space *space = problem->space;
    return space->physics->equations->turbulence.count && space->order > 1 && !problem->known &&
           !space->is_subdomain;
}

/* The way across an element to that side: 1 along its length, and less across a thin one. */
static double crossing(const Problem *problem, int element, int side)
{
    const double *areas = problem_element_instant(problem, element, 0)->geometry->side_areas;
    double least = INFINITY;
    for (int s = 0; s < problem->space->cells[element].reference->side_count; s++)
        least = fmin(least, areas[s]);
    return least / areas[side];
}

/* Lowers the distances of the elements that lie within reach of others. */
static void spread(const Problem *problem, double distances[])
{
    SCRATCH_POOL(scratch);
    const Space *space = problem->space;
    double *of_traces = NEW(scratch, double, space->pattern.block_count);
    for (int t = 0; t < space->pattern.block_count; t++)
        of_traces[t] = INFINITY;
    for (bool goes_on = true; comm_any(space_comm(space), goes_on);) {
        goes_on = false;
        halo_exchange_blocks(&space->pattern, COMBINE_MIN, of_traces);
        for (int e = 0; e < space->cell_count; e++)
            for (int s = 0; s < space->cells[e].reference->side_count; s++) {
                double *own = &of_traces[space->cells[e].sides[s].trace],
                       half = crossing(problem, e, s) / 2;
                goes_on |= distances[e] + half < fmin(*own, REACH) ||
                           *own + half < fmin(distances[e], REACH);
                *own = fmin(*own, distances[e] + half);
                distances[e] = fmin(distances[e], *own + half);
            }
    }
}

/* The blamed elements in the row of the worst, and their neighbourhood. */
static Group choose_patch(Pool *pool, const Problem *problem, const double blame[], int *row)
{
    const Space *space = problem->space;
    double *distances = NEW(pool, double, space->cell_count);
    int worst = 0;
    for (int e = 0; e < space->cell_count; e++)
        worst = blame[e] > blame[worst] ? e : worst;
    double least = BLAMED_SHARE * comm_max(space_comm(space), blame[worst]);
    *row = comm_label_of_largest(space_comm(space), blame[worst], space->cells[worst].row);
    for (int e = 0; e < space->cell_count; e++)
        distances[e] = space->cells[e].row == *row && blame[e] >= least ? 0 : INFINITY;
    spread(problem, distances);
    Group patch = {0};
    for (int e = 0; e < space->cell_count; e++)
        if (distances[e] < REACH && space->cells[e].row == *row && subdomain_admits(space, e))
            *APPEND(pool, patch.members, patch.count) = e;
    return patch;
}

EliminationOutcome nonlinear_elimination_solve(const Problem *problem, const double blame[],
                                               double cfl, double state[])
{
    SCRATCH_POOL(scratch);
    int row;
    Group patch = choose_patch(scratch, problem, blame, &row);
    double count = comm_sum(space_comm(problem->space), patch.count);
    if (count == 0 || count > LARGEST_SHARE * problem->space->setup->mesh->element_count)
        return ELIMINATION_NOT_LOCAL;
    Subdomain *subdomain = subdomain_new(scratch, problem, row, patch);
    Newton *newton =
        newton_new(scratch, &subdomain->problem, subdomain_restrict(scratch, subdomain, state),
                   LINEAR_AUTO, fmin(cfl, FIRST_CFL));
    double goal = REDUCTION * newton->norm;
    for (int step = 0; step < MAX_STEPS && !newton->stalled; step++) {
        if (newton_step(newton, goal, (double[STEP_COLUMNS]){0}, &(Error){{0}}) != STATUS_OK)
            break;
        if (newton->norm < RESIDUAL_ROUND_OFF ||
            (newton->norm <= goal && (newton->cfl >= SETTLED_CFL || step + 1 == MAX_STEPS))) {
            subdomain_inject(subdomain, newton->state, state);
            return ELIMINATION_CONVERGED;
        }
    }
    return ELIMINATION_FAILED;
}
