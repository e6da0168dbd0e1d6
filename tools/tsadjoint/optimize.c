/* The scaled problem that NLopt sees, the restarts of SLSQP, and the stopping criteria.
 *
 * NLopt's own criteria are not used, since they would stop at an infeasible design once an
 * earlier design was feasible. */
#include "optimize.h"

#include "base/report.h"
#include "base/tool.h"

#include <math.h>
#include <nlopt.h>

enum {
    /* This many evaluations, or a tenth of all if that is more, are kept for restoring
     * feasibility. */
    RESERVED_EVALUATIONS = 3,
    MAX_FAILURES = 10, /* in a row */
};

/* The merit function is the scaled objective plus this times the constraint violation. */
static const double PENALTY = 2;

typedef enum {
    STOP_NONE, /* the run goes on, or SLSQP itself has found no further step */
    STOP_CONVERGED,
    STOP_EVALUATIONS, /* the evaluations are used up */
    STOP_FAILURES,    /* MAX_FAILURES designs in a row have failed */
    STOP_ERROR,
} StopReason;

/* The state of a run of SLSQP. The design for NLopt's x is origin + scales * x. */
typedef struct {
    Trials *trials;
    nlopt_opt solver;
    int budget; /* the most evaluations, over all runs */
    /* The run restores feasibility: it has no objective, and ends at the first feasible design. */
    bool restores_feasibility;
    const double *origin;          /* [variables]: the run's first design */
    double *scales;                /* [variables] */
    int second, previous, current; /* of the run's designs; the first two start as NONE */
    int failures, small_gains;     /* in a row */
    int best;                      /* by merit, over all runs */
    StopReason stop;
    Status status;
    Error *error;
} SqpRun;

typedef struct {
    SqpRun *run;
    int function;
} Callback;

static const TrialDesign *trial_at(const SqpRun *run, int index)
{
    return &run->trials->dataset->optimization->trials[index];
}

static double merit(const SqpRun *run, int index)
{
    const TrialDesign *trial = trial_at(run, index);
    return trials_excess(run->trials, trial, 0) + PENALTY * trial->violation;
}

/* Records a design that was evaluated, and applies the stopping criteria. A run has converged
 * after two feasible designs in a row that change the objective by less than the tolerance. */
static void record_trial(SqpRun *run, int index)
{
    const TrialDesign *trial = trial_at(run, index);
    if (trial->outcome == TRIAL_FAILED) {
        run->stop = ++run->failures == MAX_FAILURES ? STOP_FAILURES : STOP_NONE;
        return;
    }
    double gain = trials_excess(run->trials, trial_at(run, run->current), 0) -
                  trials_excess(run->trials, trial, 0);
    bool is_feasible = trial->violation <= FEASIBLE;
    if (index != run->current) {
        bool is_small =
            is_feasible && fabs(gain) < run->trials->study->base_case->optimization.tolerance;
        run->small_gains = is_small ? run->small_gains + 1 : 0;
        if (run->second == NONE)
            run->second = index;
        run->previous = run->current;
    }
    run->failures = 0;
    run->current = index;
    if (merit(run, index) < merit(run, run->best))
        run->best = index;
    run->stop = run->small_gains == 2 || (run->restores_feasibility && is_feasible) ? STOP_CONVERGED
                                                                                    : STOP_NONE;
}

/* Evaluates the design at x, and returns its index among the trials, or NONE if the run is to
 * end. */
static int evaluate_design(SqpRun *run, const double x[], TrialOutcome wanted)
{
    SCRATCH_POOL(scratch);
    const Study *study = run->trials->study;
    double *values = NEW(scratch, double, study->base_case->variable_count);
    bool is_finite = true;
    for (int v = 0; v < study->base_case->variable_count; v++) {
        const Variable *variable = &study->base_case->variables[v];
        values[v] =
            fmax(variable->lower, fmin(variable->upper, run->origin[v] + run->scales[v] * x[v]));
        is_finite &= isfinite(x[v]);
    }
    if (!is_finite)
        return NONE;
    if (trials_find(run->trials, values) == NONE &&
        run->trials->dataset->optimization->count >= run->budget) {
        run->stop = STOP_EVALUATIONS;
        return NONE;
    }
    int index = NONE;
    run->status = tool_interrupted() ? FAIL_AS(STATUS_UNCONVERGED, run->error, "interrupted")
                                     : trials_try(run->trials, values, wanted, &index, run->error);
    if (run->status == STATUS_OK)
        record_trial(run, index);
    else
        run->stop = STOP_ERROR;
    return run->stop ? NONE : index;
}

/* NLopt's callback for the objective and each constraint. NLopt asks for the objective first. A
 * value that is not finite makes NLopt shorten its step. */
static double evaluate_function(unsigned count, const double x[], double gradient[], void *context)
{
    const Callback *call = context;
    SqpRun *run = call->run;
    int index = run->current;
    if (call->function == 0)
        index = evaluate_design(run, x, gradient ? TRIAL_DIFFERENTIATED : TRIAL_SOLVED);
    if (index == NONE)
        nlopt_force_stop(run->solver);
    if (index == NONE || trial_at(run, index)->outcome == TRIAL_FAILED)
        return HUGE_VAL;
    const TrialDesign *trial = trial_at(run, index);
    double weight = call->function == 0 && run->restores_feasibility ? 0 : 1;
    if (gradient)
        for (unsigned v = 0; v < count; v++)
            gradient[v] = weight * trial->gradients[call->function * count + v] * run->scales[v] *
                          run->trials->factors[call->function];
    return weight * trials_excess(run->trials, trial, call->function);
}

static void destroy(void *solver)
{
    nlopt_destroy(solver);
}

/* Runs SLSQP once, from the best design so far. */
static void run_slsqp(SqpRun *run)
{
    SCRATCH_POOL(scratch);
    const Study *study = run->trials->study;
    const NonlinearProgram *program = run->trials->program;
    int count = study->base_case->variable_count;
    run->solver = nlopt_create(NLOPT_LD_SLSQP, (unsigned)count);
    if (!run->solver)
        pool_exhausted();
    pool_adopt(scratch, run->solver, destroy);
    run->current = run->best;
    run->second = run->previous = NONE;
    run->origin = trial_at(run, run->best)->variables;
    run->failures = run->small_gains = 0;
    run->stop = STOP_NONE;
    for (int v = 0; v < count; v++) {
        const Variable *variable = &study->base_case->variables[v];
        nlopt_set_lower_bound(run->solver, v, (variable->lower - run->origin[v]) / run->scales[v]);
        nlopt_set_upper_bound(run->solver, v, (variable->upper - run->origin[v]) / run->scales[v]);
    }
    Callback *calls = NEW(scratch, Callback, program->count);
    for (int k = 0; k < program->count; k++) {
        calls[k] = (Callback){run, k};
        if (!k)
            nlopt_set_min_objective(run->solver, evaluate_function, calls);
        else if (program->relations[k] != EQUAL)
            nlopt_add_inequality_constraint(run->solver, evaluate_function, &calls[k], FEASIBLE);
        else if (!run->trials->is_implied[k])
            nlopt_add_equality_constraint(run->solver, evaluate_function, &calls[k], FEASIBLE);
    }
    nlopt_set_maxeval(run->solver,
                      20 * run->budget + 100); /* SLSQP may return to one design for ever */
    if (nlopt_optimize(run->solver, NEW(scratch, double, count), &(double){0}) ==
        NLOPT_OUT_OF_MEMORY)
        pool_exhausted();
}

/* A [design] section whose scales are far too small gains next to nothing by a step. Its
 * variables then still move at their first rate when the others have converged. This enlarges
 * the scales of such sections, and returns whether there were any. */
static bool rescale_slow_variables(const SqpRun *run)
{
    const Case *setup = run->trials->study->base_case;
    const double *last = trial_at(run, run->current)->variables;
    const double *before = trial_at(run, run->previous)->variables;
    const double *second = trial_at(run, run->second)->variables;
    bool is_any = false;
    for (const Design *design = setup->designs; design < setup->designs + setup->design_count;
         design++) {
        double step = 0, first = 0;
        for (int v = design->first; v < design->first + design->count; v++) {
            step = hypot(step, (last[v] - before[v]) / run->scales[v]);
            first = hypot(first, (second[v] - run->origin[v]) / run->scales[v]);
        }
        if (step > first / 4 && step < 0.03 && step > 1e-9) {
            for (int v = design->first; v < design->first + design->count; v++)
                run->scales[v] *= fmin(1e4, 0.1 / step);
            is_any = true;
        }
    }
    return is_any;
}

/* Fails if the best design violates a constraint, and names that constraint. */
static Status require_feasible(const Trials *trials, StopReason stop, Error *error)
{
    const OptimizationHistory *history = trials->dataset->optimization;
    const TrialDesign *best = &history->trials[history->best];
    if (best->violation <= FEASIBLE)
        return STATUS_OK;
    for (int k = 1; k < trials->program->count; k++)
        if (fabs(trials_excess(trials, best, k)) == best->violation)
            return FAIL_AS(STATUS_UNCONVERGED, error,
                           "none of %d designs meets '%.100s', and the nearest has %.6g; %s",
                           history->count, trials->program->texts[k], best->values[k],
                           stop == STOP_EVALUATIONS ? "raise evaluations"
                                                    : "relax it or the bounds, or add variables");
    return STATUS_OK;
}

static Status conclude(const Trials *trials, StopReason stop, Error *error)
{
    static const char *const reasons[] = {
        [STOP_NONE] = "no better step is found",
        [STOP_CONVERGED] = "converged",
        [STOP_EVALUATIONS] = "the evaluations are spent",
        [STOP_FAILURES] = "every further step fails",
    };
    TRY(require_feasible(trials, stop, error));
    OptimizationHistory *history = trials->dataset->optimization;
    const TrialDesign *best = &history->trials[history->best];
    history->is_finished = true;
    int guard = trials->program->quality_constraint;
    if (guard != NONE && best->values[guard] < 1.2 * trials->limits[guard])
        report_warning("the design is held back where it flattens an element or a body; give it "
                       "bounds or a least thickness, or mesh the new shape and go on");
    report_note("%s: %.100s goes from %.9g to %.9g, at design %d", reasons[stop], history->names[0],
                history->trials->values[0], best->values[0], history->best);
    return STATUS_OK;
}

/* SLSQP is restarted, with a new quasi-Newton Hessian, for as long as that gains something. If
 * the best design is then infeasible, a last run restores feasibility. */
Status optimize(Trials *trials, Error *error)
{
    const OptimizationProblem *optimization = &trials->study->base_case->optimization;
    int reserve = optimization->constraints && optimization->evaluations > 2 * RESERVED_EVALUATIONS
                      ? (int)fmax(RESERVED_EVALUATIONS, optimization->evaluations / 10.0)
                      : 0;
    SqpRun run = {.trials = trials,
                  .budget = optimization->evaluations - reserve,
                  .error = error,
                  .scales =
                      pool_copy(trials->pool, trials->study->typical_changes,
                                (size_t)trials->study->base_case->variable_count, sizeof(double))};
    for (bool is_first = true, goes_on = true; goes_on; is_first = false) {
        double before = merit(&run, run.best);
        run_slsqp(&run);
        bool gains = merit(&run, run.best) < before - optimization->tolerance;
        if (run.stop == STOP_CONVERGED)
            goes_on = (gains || is_first) && rescale_slow_variables(&run);
        else
            goes_on = gains && (run.stop == STOP_NONE || run.stop == STOP_FAILURES);
    }
    StopReason stop = run.stop;
    if (stop != STOP_ERROR && trial_at(&run, run.best)->violation > FEASIBLE) {
        run.restores_feasibility = true;
        run.budget = optimization->evaluations;
        run_slsqp(&run);
    }
    return run.stop == STOP_ERROR ? run.status : conclude(trials, stop, error);
}
