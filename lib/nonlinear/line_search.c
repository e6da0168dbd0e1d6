/* Halving a step until it contracts, and then mending it with the factors at hand. */
#include "nonlinear/line_search.h"

#include "linear/vector.h"

#include <math.h>
#include <string.h>

enum { MAX_HALVINGS = 5, MAX_MENDS = 3 };

LineSearch search_new(Pool *pool, const LinearSolver *inverse)
{
    const Problem *problem = inverse->jacobian->problem;
    return (LineSearch){
        inverse,
        .trial = {NEW(pool, double, problem->size), NEW(pool, double, problem->size), 0},
        .best = {NEW(pool, double, problem->size), NEW(pool, double, problem->size), 0},
        .correction = NEW(pool, double, problem->size),
        .spare = NEW(pool, double, problem->size),
        .blame = NEW(pool, double, problem->space->cell_count)};
}

/* trial = from + factor direction. False if that is not safe. */
static bool try_state(LineSearch *s, const double from[], double factor, const double direction[])
{
    const Problem *problem = s->inverse->jacobian->problem;
    vector_combine(problem->size, from, factor, direction, s->trial.state);
    if (problem_find_wild_change(problem, s->now.state, s->trial.state).element != NONE)
        return false;
    problem_residual(problem, s->trial.state, s->trial.residual);
    s->trial.norm = problem_norm(problem, s->trial.residual);
    return isfinite(s->trial.norm);
}

/* A stored matrix leaves no factors. An ODE's norm is already that of its correction, and keeps a
 * stage from leaping to a root that is not its own. */
static bool has_corrections(const LineSearch *s)
{
    return s->inverse->has_factors &&
           !s->inverse->jacobian->problem->space->physics->equations->is_lumped;
}

/* Sets the correction, to be subtracted, for the equations of the pseudo-time step. Gives its size,
 * or without corrections that of their residual. */
static double correct(LineSearch *s, const Iterate *iterate)
{
    const Jacobian *jacobian = s->inverse->jacobian;
    const Preconditioner *factors = &s->inverse->preconditioner;
    size_t size = jacobian->problem->size;
    vector_combine(size, iterate->state, -1, s->now.state, s->spare);
    memcpy(s->correction, iterate->residual, size * sizeof *s->correction);
    jacobian_add_pseudo_time(jacobian, s->spare, s->correction);
    if (!has_corrections(s))
        return problem_norm(jacobian->problem, s->correction);
    if (factors->apply(factors->self, s->correction, &(Error){{0}}) != STATUS_OK)
        return NAN;
    return sqrt(problem_dot(jacobian->problem, s->correction, s->correction));
}

/* By the size in each element of a + factor b. */
static void set_blame(LineSearch *s, const double a[], double factor, const double b[])
{
    const Problem *problem = s->inverse->jacobian->problem;
    const int *start = problem->space->pattern.interior_start;
    vector_combine(problem->size, a, factor, b, s->spare);
    for (int e = 0; e < problem->space->cell_count; e++) {
        double sum = 0;
        for (size_t n = 0; n < problem->size; n += problem->space->size)
            for (int i = start[e]; i < start[e + 1]; i++)
                sum += s->spare[n + i] * s->spare[n + i];
        s->blame[e] = sqrt(sum);
    }
}

static void keep_trial(LineSearch *s)
{
    Iterate old = s->best;
    s->best = s->trial;
    s->trial = old;
}

/* Each mend costs a residual and a solve, and no new factors. */
static void mend(LineSearch *s, double share, double left, double enough)
{
    for (int k = 0;
         k < MAX_MENDS && left > enough && try_state(s, s->best.state, -share, s->correction);
         k++) {
        double next = correct(s, &s->trial);
        if (!(next < left))
            return;
        left = next;
        keep_trial(s);
    }
}

double search_line(LineSearch *s, double obvious)
{
    double size = has_corrections(s) ? s->inverse->first_guess : NAN;
    s->contraction = NAN;
    set_blame(s, s->step, 0, s->step);
    for (int halvings = 0; halvings <= MAX_HALVINGS; halvings++) {
        double length = ldexp(1, -halvings);
        if (!try_state(s, s->now.state, length, s->step))
            continue;
        if (length == 1 && s->trial.norm < obvious * s->now.norm) {
            keep_trial(s);
            return 1;
        }
        size = isnan(size) ? correct(s, &s->now) : size;
        double left = correct(s, &s->trial);
        bool contracts = left < (1 - 0.1 * length) * size;
        if (isfinite(left) && (length == 1 || !contracts))
            set_blame(s, s->correction, 1 - length, s->step);
        if (!contracts)
            continue;
        s->contraction = left / size;
        keep_trial(s);
        if (has_corrections(s))
            mend(s, length == 1 ? 1 : 0.5, left, 0.03 * size);
        return length;
    }
    return 0;
}

double search_nonlinearity(LineSearch *s, const double step[])
{
    const Jacobian *jacobian = s->inverse->jacobian;
    size_t size = jacobian->problem->size;
    vector_combine(size, s->now.state, 1, step, s->trial.state);
    problem_residual(jacobian->problem, s->trial.state, s->trial.residual);
    jacobian_multiply(jacobian, step, s->correction);
    vector_combine(size, s->trial.residual, -1, s->correction, s->correction);
    vector_combine(size, s->correction, -1, s->now.residual, s->correction);
    jacobian_add_pseudo_time(jacobian, step, s->correction);
    return problem_norm(jacobian->problem, s->correction) / s->now.norm;
}
