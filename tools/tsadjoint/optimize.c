/* The scaled problem as NLopt sees it, and when to stop.
 *
 * NLopt's own tests would stop at an infeasible design once an earlier one was feasible, so they
 * are not used. */
#include "optimize.h"

#include "base/report.h"
#include "base/tool.h"

#include <math.h>
#include <nlopt.h>

enum {
    RESERVE = 3, /* evaluations, or a tenth of all, that are kept for meeting the constraints */
    MAX_FAILURES = 10, /* in a row */
};
static const double PENALTY = 2; /* on a violation, when designs that have one are compared */

typedef enum { END_NONE, END_CONVERGED, END_SPENT, END_BLOCKED, END_ERROR } End;

/* One run of SLSQP. Its x is the change from its first design, over the variables' sizes. */
typedef struct {
    Trials *trials;
    nlopt_opt solver;
    int budget;
    bool
        restores; /* it has no objective, and ends at the first design that meets the constraints */
    const double *origin;
    double *sizes;
    int second, previous, current; /* of its designs; NONE until there is a second */
    int failures, small_gains;
    int best; /* by merit, of the designs that all runs have passed */
    End end;
    Status status;
    Error *error;
} Descent;

typedef struct {
    Descent *descent;
    int function;
} Callback;

static const Trial *trial_at(const Descent *d, int index)
{
    return &d->trials->dataset->search->trials[index];
}

static double merit(const Descent *d, int index)
{
    const Trial *trial = trial_at(d, index);
    return trials_excess(d->trials, trial, 0) + PENALTY * trial->violation;
}

static void judge(Descent *d, int index)
{
    const Trial *trial = trial_at(d, index);
    if (trial->outcome == TRIAL_FAILED) {
        d->end = ++d->failures == MAX_FAILURES ? END_BLOCKED : END_NONE;
        return;
    }
    double gain =
        trials_excess(d->trials, trial_at(d, d->current), 0) - trials_excess(d->trials, trial, 0);
    bool is_feasible = trial->violation <= FEASIBLE;
    if (index != d->current) {
        d->small_gains = is_feasible && fabs(gain) < d->trials->study->origin->goal.tolerance
                             ? d->small_gains + 1
                             : 0;
        d->second = d->second == NONE ? index : d->second;
        d->previous = d->current;
    }
    d->failures = 0;
    d->current = index;
    d->best = merit(d, index) < merit(d, d->best) ? index : d->best;
    d->end = d->small_gains == 2 || (d->restores && is_feasible) ? END_CONVERGED : END_NONE;
}

/* Gives the trial's index, or NONE if the run is to end. */
static int visit(Descent *d, const double x[], Outcome wanted)
{
    SCRATCH_POOL(scratch);
    const Study *study = d->trials->study;
    double *values = NEW(scratch, double, study->origin->variable_count);
    bool is_finite = true;
    for (int v = 0; v < study->origin->variable_count; v++) {
        const Variable *variable = &study->origin->variables[v];
        values[v] = fmax(variable->lower, fmin(variable->upper, d->origin[v] + d->sizes[v] * x[v]));
        is_finite &= isfinite(x[v]);
    }
    if (!is_finite)
        return NONE;
    if (trials_find(d->trials, values) == NONE && d->trials->dataset->search->count >= d->budget) {
        d->end = END_SPENT;
        return NONE;
    }
    int index = NONE;
    d->status = tool_interrupted() ? FAIL_AS(STATUS_UNCONVERGED, d->error, "interrupted")
                                   : trials_try(d->trials, values, wanted, &index, d->error);
    if (d->status == STATUS_OK)
        judge(d, index);
    else
        d->end = END_ERROR;
    return d->end ? NONE : index;
}

/* NLopt asks for the objective first. A value that is not finite makes it shorten its step. */
static double evaluate(unsigned count, const double x[], double gradient[], void *context)
{
    const Callback *call = context;
    Descent *d = call->descent;
    int index =
        call->function ? d->current : visit(d, x, gradient ? TRIAL_DIFFERENTIATED : TRIAL_SOLVED);
    if (index == NONE)
        nlopt_force_stop(d->solver);
    if (index == NONE || trial_at(d, index)->outcome == TRIAL_FAILED)
        return HUGE_VAL;
    const Trial *trial = trial_at(d, index);
    bool counts = call->function || !d->restores;
    for (unsigned v = 0; gradient && v < count; v++)
        gradient[v] = counts * trial->gradients[call->function * count + v] * d->sizes[v] *
                      d->trials->factors[call->function];
    return counts * trials_excess(d->trials, trial, call->function);
}

static void destroy(void *solver)
{
    nlopt_destroy(solver);
}

/* From the best design so far. The end stays END_NONE if SLSQP itself finds no further step. */
static void descend(Descent *d)
{
    SCRATCH_POOL(scratch);
    const Study *study = d->trials->study;
    const Aims *aims = d->trials->aims;
    int count = study->origin->variable_count;
    d->solver = nlopt_create(NLOPT_LD_SLSQP, (unsigned)count);
    if (!d->solver)
        pool_exhausted();
    pool_adopt(scratch, d->solver, destroy);
    d->current = d->best;
    d->second = d->previous = NONE;
    d->origin = trial_at(d, d->best)->variables;
    d->failures = d->small_gains = 0;
    d->end = END_NONE;
    for (int v = 0; v < count; v++) {
        const Variable *variable = &study->origin->variables[v];
        nlopt_set_lower_bound(d->solver, v, (variable->lower - d->origin[v]) / d->sizes[v]);
        nlopt_set_upper_bound(d->solver, v, (variable->upper - d->origin[v]) / d->sizes[v]);
    }
    Callback *calls = NEW(scratch, Callback, aims->count);
    for (int k = 0; k < aims->count; k++) {
        calls[k] = (Callback){d, k};
        if (!k)
            nlopt_set_min_objective(d->solver, evaluate, calls);
        else if (aims->relations[k] != EQUAL)
            nlopt_add_inequality_constraint(d->solver, evaluate, &calls[k], FEASIBLE);
        else if (!d->trials->is_implied[k])
            nlopt_add_equality_constraint(d->solver, evaluate, &calls[k], FEASIBLE);
    }
    nlopt_set_maxeval(d->solver, 20 * d->budget + 100); /* it may return to one design for ever */
    if (nlopt_optimize(d->solver, NEW(scratch, double, count), &(double){0}) == NLOPT_OUT_OF_MEMORY)
        pool_exhausted();
}

/* A design whose sizes are far too small gains next to nothing by a step. It shows by still moving
 * at its first pace when the others have come to rest. Returns whether any was given larger ones.
 */
static bool hasten_laggards(const Descent *d)
{
    const Case *setup = d->trials->study->origin;
    const double *last = trial_at(d, d->current)->variables,
                 *before = trial_at(d, d->previous)->variables,
                 *second = trial_at(d, d->second)->variables;
    bool is_any = false;
    for (const Design *design = setup->designs; design < setup->designs + setup->design_count;
         design++) {
        double step = 0, first = 0;
        for (int v = design->first; v < design->first + design->count; v++) {
            step = hypot(step, (last[v] - before[v]) / d->sizes[v]);
            first = hypot(first, (second[v] - d->origin[v]) / d->sizes[v]);
        }
        bool lags = step > first / 4 && step < 0.03 && step > 1e-9;
        for (int v = design->first; lags && v < design->first + design->count; v++)
            d->sizes[v] *= fmin(1e4, 0.1 / step);
        is_any |= lags;
    }
    return is_any;
}

static Status conclude(const Trials *trials, End end, Error *error)
{
    Search *search = trials->dataset->search;
    const Trial *best = &search->trials[search->best];
    for (int k = 1; k < trials->aims->count && best->violation > FEASIBLE; k++)
        if (fabs(trials_excess(trials, best, k)) == best->violation)
            return FAIL_AS(STATUS_UNCONVERGED, error,
                           "none of %d designs meets '%.100s', and the nearest has %.6g; %s",
                           search->count, trials->aims->texts[k], best->values[k],
                           end == END_SPENT ? "raise evaluations"
                                            : "relax it or the bounds, or add variables");
    search->is_finished = true;
    int guard = trials->aims->guard;
    if (guard != NONE && best->values[guard] < 1.2 * trials->limits[guard])
        report_warning("the design is held back where it flattens an element or a body; give it "
                       "bounds or a least thickness, or mesh the new shape and go on");
    report_note("%s: %.100s goes from %.9g to %.9g, at design %d",
                end == END_SPENT     ? "the evaluations are spent"
                : end == END_BLOCKED ? "every further step fails"
                : end == END_NONE    ? "no better step is found"
                                     : "converged",
                search->names[0], search->trials->values[0], best->values[0], search->best);
    return STATUS_OK;
}

/* SLSQP starts afresh, without its curvature, for as long as that gains something. */
Status optimize(Trials *trials, Error *error)
{
    const Goal *goal = &trials->study->origin->goal;
    int reserve = goal->constraints && goal->evaluations > 2 * RESERVE
                      ? (int)fmax(RESERVE, goal->evaluations / 10.0)
                      : 0;
    Descent d = {trials, .budget = goal->evaluations - reserve, .error = error,
                 .sizes = pool_copy(trials->pool, trials->study->sizes,
                                    (size_t)trials->study->origin->variable_count, sizeof(double))};
    for (bool is_first = true, goes_on = true; goes_on; is_first = false) {
        double before = merit(&d, d.best);
        descend(&d);
        bool gains = merit(&d, d.best) < before - goal->tolerance;
        goes_on = d.end == END_CONVERGED ? (gains || is_first) && hasten_laggards(&d)
                                         : gains && (d.end == END_NONE || d.end == END_BLOCKED);
    }
    End end = d.end;
    if (end != END_ERROR && trial_at(&d, d.best)->violation > FEASIBLE) {
        d.restores = true;
        d.budget = goal->evaluations;
        descend(&d);
    }
    return d.end == END_ERROR ? d.status : conclude(trials, end, error);
}
