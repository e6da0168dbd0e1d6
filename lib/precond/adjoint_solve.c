/* Restarts GMRES on the true residual of the transposed system. */
#include "precond/adjoint_solve.h"

#include "hdg/jacobian_transposed.h"
#include "hdg/norm.h"
#include "linear/vector.h"
#include "precond/solver_policy.h"

#include <math.h>
#include <string.h>

/* Gives the norm of the residual's projection on the changes that the time grid allows. */
static double project(const Problem *problem, const double residual[], double projected[])
{
    memcpy(projected, residual, problem->size * sizeof *residual);
    linear_solver_project(problem, projected);
    return sqrt(problem_dot(problem, projected, projected));
}

static double cycle_tolerance(double needed)
{
    bool is_last = needed > POLICY.adjoint.cycle_reduction / POLICY.adjoint.last_cycle_stretch;
    return is_last ? POLICY.adjoint.last_cycle_margin * needed : POLICY.adjoint.cycle_reduction;
}

Status adjoint_equations_solve(LinearSolver *solver, double right_side[], double tolerance,
                               double adjoint[], double *const work[3], Error *error)
{
    const Problem *problem = solver->jacobian->problem;
    size_t size = problem->size;
    double *residual = work[0], *projected = work[1], *correction = work[2];
    memset(adjoint, 0, size * sizeof *adjoint);
    memcpy(residual, right_side, size * sizeof *residual);
    double first = project(problem, residual, projected), norm = first;
    for (int cycle = 0; cycle < POLICY.adjoint.max_cycles && norm > tolerance * first; cycle++) {
        double needed = tolerance * first / norm, before = norm;
        LinearRequest request = {.tolerance = cycle_tolerance(needed),
                                 .transposed = true,
                                 .reuses_factors = lagging_factors_are_fresh(&solver->lagging) ||
                                                   linear_solver_can_reuse_factors(solver, needed)};
        TRY(linear_solver_solve(solver, request, projected, correction, error));
        vector_combine(size, adjoint, 1, correction, adjoint);
        memset(residual, 0, size * sizeof *residual);
        jacobian_multiply_transposed(solver->jacobian, adjoint, residual);
        vector_combine(size, right_side, -1, residual, residual);
        norm = project(problem, residual, projected);
        if (!(norm < POLICY.adjoint.stall_ratio * before))
            break;
    }
    memcpy(right_side, residual, size * sizeof *residual);
    solver->record[STEP_RESIDUAL] = first > 0 ? norm / first : 0;
    if (norm <= fmax(tolerance, POLICY.adjoint.round_off) * first)
        return STATUS_OK;
    return FAIL_AS(STATUS_UNCONVERGED, error, "its residual stays at %.2e of the first",
                   norm / first);
}
