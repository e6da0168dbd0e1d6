/* The stages of a time step: their right-hand sides, their first guesses and their Newton steps. */
#include "driver/stepper.h"

#include "hdg/admissibility.h"
#include "hdg/norm.h"
#include "hdg/problem_setup.h"
#include "interface/coupled_problem.h"
#include "linear/vector.h"
#include "precond/solver_policy.h"

#include <cblas.h>
#include <math.h>
#include <string.h>

Status stepper_new(Pool *pool, Run *run, const Space *space, TimeLevel now, TimeLevel before,
                   Stepper **result, Error *error)
{
    const Marching *march = space->setup->marching;
    size_t size = (size_t)space->size;
    Stepper *s = *result = NEW(pool, Stepper, 1);
    *s = (Stepper){.run = run,
                   .scheme = march->scheme,
                   .time_grid = time_grid_single_level(pool, now.time, march->step),
                   .now = now,
                   .before = before,
                   .stage_rhs = NEW(pool, double, size)};
    for (int i = 0; i < s->scheme->stages; i++) {
        s->stages[i] = NEW(pool, double, size);
        s->rates[i] = NEW(pool, double, size);
        s->predictors[i] = predictor_new(pool, &space->pattern);
    }
    TRY(coupled_problem_new(pool, space, s->time_grid, &s->problem, error));
    s->problem->stage_rhs = s->stage_rhs;
    s->nonreflecting =
        nonreflecting_new(pool, s->problem->interfaces, now.time, now.vector,
                          run->dataset->boundary_wave_size, run->dataset->boundary_waves);
    s->band_pass =
        band_pass_new(pool, space, now.vector,
                      (BandPassMemory){run->dataset->band_pass_size, run->dataset->band_pass});
    s->problem->absorber = s->band_pass.absorber;
    s->newton = newton_new(pool, s->problem, pool_copy(pool, now.vector, size, sizeof(double)),
                           run->options->linear, CFL_UNLIMITED);
    return isfinite(s->newton->norm) ? STATUS_OK : newton_explain_bad_start(s->newton, error);
}

/* The earlier values of the unknowns that a scheme integrates. */
typedef struct {
    size_t size;
    const double *now, *before;
    double *const *rates; /* at the earlier stages */
} History;

/* Writes a stage's time derivative as du/dt = D u - stage_rhs. Sets `stage_rhs`, and returns D. For
 * a DIRK scheme with the Butcher table a, stage i has
 *
 *     D = 1 / (a_ii dt),    stage_rhs = D u_now + sum over j < i of (a_ij / a_ii) rate_j.
 *
 * BDF2 is in its form for unequal steps, and starts as BDF1. */
static double find_stage_rhs(const Stepper *s, int stage, double step, History history,
                             double stage_rhs[])
{
    const double *row = s->scheme->butcher[stage];
    bool uses_earlier_level = s->scheme->history_levels && !isnan(s->before.time);
    double ratio = uses_earlier_level ? step / (s->now.time - s->before.time) : 0;
    double earlier_weight = ratio * ratio / (1 + ratio) / step;
    double rate = (1 + 2 * ratio) / (1 + ratio) / (row[stage] * step);
    for (size_t i = 0; i < history.size; i++)
        stage_rhs[i] =
            rate * history.now[i] + earlier_weight * (history.now[i] - history.before[i]);
    for (int j = 0; j < stage; j++)
        vector_combine(history.size, stage_rhs, row[j] / row[stage], history.rates[j], stage_rhs);
    return rate;
}

/* Sets the time, D and the right-hand sides. */
static void pose_stage(Stepper *s, int stage, double step)
{
    const BandPass *filter = &s->band_pass;
    History flow = {s->problem->size, s->now.vector, s->before.vector, s->rates};
    History filtered = {filter->size, filter->now, filter->before, filter->rates};
    s->time_grid->derivative[0] = find_stage_rhs(s, stage, step, flow, s->stage_rhs);
    band_pass_set_stage(filter, find_stage_rhs(s, stage, step, filtered, filter->stage_rhs));
    s->time_grid->times[0] = s->now.time + s->scheme->butcher[stage][stage] * step;
    for (int j = 0; j < stage; j++)
        s->time_grid->times[0] += s->scheme->butcher[stage][j] * step;
}

static const double *stage_origin(const Stepper *s, int stage)
{
    return stage ? s->stages[stage - 1] : s->now.vector;
}

/* Starts Newton's method from the prediction, unless that is unphysical, or is suspect and has a
 * larger residual than the previous stage's state. */
static void guess_stage(Stepper *s, int stage, double step)
{
    Newton *newton = s->newton;
    const double *origin = stage_origin(s, stage);
    size_t bytes = s->problem->size * sizeof *origin;
    double *prediction = memcpy(s->stages[stage], origin, bytes), norm = INFINITY;
    predictor_add(&s->predictors[stage], step, prediction);
    if (s->predictors[stage].depth &&
        problem_find_inadmissible_change(s->problem, origin, prediction).element == NONE)
        norm = newton_restart(newton, prediction);
    if (!(norm < POLICY.marching.suspect_prediction * s->initial_norms[stage]) &&
        newton_restart(newton, origin) > norm)
        newton_restart(newton, prediction);
    s->initial_norms[stage] = newton->norm;
}

/* The round-off in the residual's time derivative. It exceeds the tolerance for a very short step,
 * or for a scalar that has grown. */
static double round_off(const Stepper *s)
{
    const Problem *problem = s->problem;
    double largest = fabs(s->now.vector[cblas_idamax((int)problem->size, s->now.vector, 1)]);
    double slowest =
        problem->signal_rates[cblas_idamin(problem->space->cell_count, problem->signal_rates, 1)];
    largest = comm_max(space_comm(problem->space), largest);
    slowest = comm_min(space_comm(problem->space), slowest);
    if (problem_norm_is_relative(problem))
        largest = 1;
    return POLICY.marching.round_off * largest * (1 + s->time_grid->derivative[0] / slowest);
}

/* Newton's method on one stage. A guess within the tolerance still gets one step. */
static Status solve_stage(Stepper *s, double record[], bool *converged, Error *error)
{
    Newton *newton = s->newton;
    double noise = round_off(s), tolerance = fmax(s->run->options->tolerance, noise);
    double goal = fmax(noise, fmin(tolerance, POLICY.marching.stage_reduction * newton->norm));
    int steps = 0;
    while (newton->norm > (steps ? tolerance : goal) && isfinite(newton->norm) &&
           !newton->stalled && steps < POLICY.marching.max_newton_steps) {
        TRY(run_check_stop(s->run, newton, error));
        TRY(newton_step(newton, goal, record, error));
        s->run->steps++;
        steps++;
    }
    s->most_newton_steps = steps > s->most_newton_steps ? steps : s->most_newton_steps;
    *converged = newton->norm <= fmax(tolerance, newton->stalled ? RESIDUAL_ROUND_OFF : 0);
    return STATUS_OK;
}

static void accept(Stepper *s, double time)
{
    size_t size = s->problem->size;
    double step = s->last_step = time - s->now.time;
    for (int stage = 0; stage < s->scheme->stages; stage++) {
        const double *origin = stage_origin(s, stage);
        for (size_t i = 0; i < size; i++)
            s->rates[stage][i] = (s->stages[stage][i] - origin[i]) / step;
        predictor_update(&s->predictors[stage], s->rates[stage]);
    }
    double *spare = s->before.vector;
    s->before = s->now;
    s->now = (TimeLevel){time, memcpy(spare, s->newton->state, size * sizeof *spare)};
    nonreflecting_update(&s->nonreflecting, time, step, s->now.vector);
    band_pass_accept(&s->band_pass);
}

Status stepper_advance(Stepper *s, double time, double record[], Error *error)
{
    double step = time - s->now.time;
    bool converged = true, is_even = fabs(step - s->last_step) < 1e-6 * step;
    s->most_newton_steps = 0;
    for (int stage = 0; stage < s->scheme->stages && converged; stage++) {
        Predictor *predictor = &s->predictors[stage];
        if (!is_even && predictor->depth > 1)
            predictor->depth = 1; /* higher differences need equal steps */
        pose_stage(s, stage, step);
        if (problem_move(s->problem, error) != STATUS_OK)
            return STATUS_UNCONVERGED; /* the steps so far are worth keeping */
        nonreflecting_set_time(&s->nonreflecting, s->time_grid->times[0]);
        guess_stage(s, stage, step);
        TRY(solve_stage(s, record, &converged, error));
        for (size_t i = 0; i < s->problem->size; i++) {
            s->stages[stage][i] = s->newton->state[i];
            s->rates[stage][i] =
                s->time_grid->derivative[0] * s->newton->state[i] - s->stage_rhs[i];
        }
        band_pass_finish_stage(&s->band_pass, stage, s->time_grid->derivative[0], s->newton->state);
    }
    if (converged)
        accept(s, time);
    return STATUS_OK;
}
