/* Halves a Newton step until it contracts, and then improves the result by chord steps. */
#include "nonlinear/line_search.h"

#include "hdg/admissibility.h"
#include "hdg/norm.h"
#include "hdg/residual.h"
#include "linear/vector.h"
#include "precond/solver_policy.h"

#include <math.h>
#include <string.h>

static Iterate iterate_new(Pool *pool, const Problem *problem)
{
    return (Iterate){.state = NEW(pool, double, problem->size),
                     .residual = NEW(pool, double, problem->size)};
}

LineSearch line_search_new(Pool *pool, LinearSolver *solver)
{
    const Problem *problem = solver->jacobian->problem;
    return (LineSearch){.solver = solver,
                        .trial = iterate_new(pool, problem),
                        .best = iterate_new(pool, problem),
                        .correction = NEW(pool, double, problem->size),
                        .work = NEW(pool, double, problem->size),
                        .indicator = NEW(pool, double, problem->space->cell_count)};
}

/* trial = from + factor direction. Returns false if that state is too far from the start, or its
 * residual is not finite. */
static bool try_state(LineSearch *s, const double from[], double factor, const double direction[])
{
    const Problem *problem = s->solver->jacobian->problem;
    vector_combine(problem->size, from, factor, direction, s->trial.state);
    if (problem_find_inadmissible_change(problem, s->start.state, s->trial.state).element != NONE)
        return false;
    problem_residual(problem, s->trial.state, s->trial.residual);
    s->trial.norm = problem_norm(problem, s->trial.residual);
    return isfinite(s->trial.norm);
}

/* Whether trial states are judged by their Newton corrections, and not by their residuals. A step
 * by a stored matrix leaves no factors. A relative residual norm is already that of the correction,
 * and keeps a stage from leaping to a root that is not its own. */
static bool uses_corrections(const LineSearch *s)
{
    return lagging_has_factors(&s->solver->lagging) &&
           !problem_norm_is_relative(s->solver->jacobian->problem);
}

/* Sets the simplified Newton correction of an iterate, which is to be subtracted, for the equations
 * of the pseudo-time step. Returns its norm; without corrections, that of those equations'
 * residual. */
static double find_correction(LineSearch *s, const Iterate *iterate)
{
    const Jacobian *jacobian = s->solver->jacobian;
    size_t size = jacobian->problem->size;
    vector_combine(size, iterate->state, -1, s->start.state, s->work);
    memcpy(s->correction, iterate->residual, size * sizeof *s->correction);
    jacobian_add_pseudo_time(jacobian, s->work, s->correction);
    if (!uses_corrections(s))
        return problem_norm(jacobian->problem, s->correction);
    if (linear_solver_solve_loosely(s->solver, s->correction, &(Error){{0}}) != STATUS_OK)
        return NAN;
    return sqrt(problem_dot(jacobian->problem, s->correction, s->correction));
}

/* Each element's indicator becomes the norm there of a + factor b. */
static void set_indicator(LineSearch *s, const double a[], double factor, const double b[])
{
    const Problem *problem = s->solver->jacobian->problem;
    const int *start = problem->space->pattern.interior_start;
    vector_combine(problem->size, a, factor, b, s->work);
    for (int e = 0; e < problem->space->cell_count; e++) {
        double sum = 0;
        for (size_t n = 0; n < problem->size; n += problem->space->size)
            for (int i = start[e]; i < start[e + 1]; i++)
                sum += s->work[n + i] * s->work[n + i];
        s->indicator[e] = sqrt(sum);
    }
}

static void keep_trial(LineSearch *s)
{
    Iterate old = s->best;
    s->best = s->trial;
    s->trial = old;
}

/* Applies the correction of the best iterate, whose norm is `norm`, while that makes the next one
 * smaller. A chord step costs a residual and a loose solve, and no new Jacobian or factors. */
static void take_chord_steps(LineSearch *s, double length, double norm, double target)
{
    for (int k = 0; k < POLICY.line_search.max_chord_steps && norm > target; k++) {
        if (!try_state(s, s->best.state, -length, s->correction))
            return;
        double next = find_correction(s, &s->trial);
        if (!(next < norm))
            return;
        norm = next;
        keep_trial(s);
    }
}

/* If the equations were linear, the correction after a fraction `length` of the step would be
 * -(1 - length) step. The indicator measures the departure from that. */
double line_search_run(LineSearch *s, const double step[], double untested_ratio)
{
    double step_norm = uses_corrections(s) ? linear_solver_loose_norm(s->solver, step) : NAN;
    s->contraction = NAN;
    set_indicator(s, step, 0, step);
    for (int halvings = 0; halvings <= POLICY.line_search.max_halvings; halvings++) {
        double length = ldexp(1, -halvings);
        if (!try_state(s, s->start.state, length, step))
            continue;
        if (length == 1 && s->trial.norm < untested_ratio * s->start.norm) {
            keep_trial(s);
            return 1;
        }
        if (isnan(step_norm))
            step_norm = find_correction(s, &s->start);
        double norm = find_correction(s, &s->trial);
        bool contracts = norm < (1 - POLICY.line_search.sufficient_decrease * length) * step_norm;
        if (isfinite(norm) && (length == 1 || !contracts))
            set_indicator(s, s->correction, 1 - length, step);
        if (!contracts)
            continue;
        s->contraction = norm / step_norm;
        keep_trial(s);
        if (uses_corrections(s))
            take_chord_steps(s, length == 1 ? 1 : POLICY.line_search.damped_chord_length, norm,
                             POLICY.line_search.chord_target * step_norm);
        return length;
    }
    return 0;
}

double line_search_nonlinearity(LineSearch *s, const double step[])
{
    const Jacobian *jacobian = s->solver->jacobian;
    size_t size = jacobian->problem->size;
    vector_combine(size, s->start.state, 1, step, s->trial.state);
    problem_residual(jacobian->problem, s->trial.state, s->trial.residual);
    jacobian_multiply(jacobian, step, s->correction);
    vector_combine(size, s->trial.residual, -1, s->correction, s->correction);
    vector_combine(size, s->correction, -1, s->start.residual, s->correction);
    jacobian_add_pseudo_time(jacobian, step, s->correction);
    return problem_norm(jacobian->problem, s->correction) / s->start.norm;
}
