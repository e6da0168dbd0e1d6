/* Solving, scaling and ranking the designs of an optimisation. */
#include "trials.h"

#include "base/report.h"
#include "base/tool.h"
#include "gradient.h"
#include "linear/vector.h"

#include <math.h>
#include <string.h>

/* The error of a solve must stay below the last improvements of the objective. */
static const double RESIDUAL = 1e-12, ADJOINT_TOLERANCE = 1e-6;

static size_t variable_bytes(const Trials *trials)
{
    return trials->study->base_case->variable_count * sizeof(double);
}

int trials_find(const Trials *trials, const double values[])
{
    const OptimizationHistory *history = trials->dataset->optimization;
    for (int k = 0; k < history->count; k++)
        if (!memcmp(history->trials[k].variables, values, variable_bytes(trials)))
            return k;
    return NONE;
}

double trials_excess(const Trials *trials, const TrialDesign *trial, int function)
{
    return (trial->values[function] - trials->limits[function]) * trials->factors[function];
}

static double violation_of(const Trials *trials, const TrialDesign *trial)
{
    double worst = 0;
    for (int k = 1; k < trials->program->count && k != trials->program->quality_constraint; k++) {
        double excess = trials_excess(trials, trial, k);
        worst = fmax(worst, trials->program->relations[k] == EQUAL ? fabs(excess) : excess);
    }
    return worst;
}

static bool is_better(const Trials *trials, const TrialDesign *a, const TrialDesign *b)
{
    return fmax(a->violation, b->violation) > FEASIBLE
               ? a->violation < b->violation
               : trials_excess(trials, a, 0) < trials_excess(trials, b, 0);
}

static TrialDesign new_trial(const Trials *trials, const double values[])
{
    size_t bytes = variable_bytes(trials), count = (size_t)trials->program->count;
    return (TrialDesign){.variables = pool_copy(trials->pool, values, 1, bytes),
                         .values = NEW(trials->pool, double, count),
                         .gradients = pool_allocate(trials->pool, count, bytes)};
}

static Status evaluate(const Trials *trials, TrialDesign *trial, TrialOutcome wanted, Error *error)
{
    SCRATCH_POOL(scratch);
    Study *study = trials->study;
    const NonlinearProgram *program = trials->program;
    if (!study->is_solved || memcmp(study->values, trial->variables, variable_bytes(trials)) != 0)
        TRY(study_solve(study, trial->variables, NULL, RESIDUAL, error));
    for (int k = 0; k < program->count && trial->outcome == TRIAL_FAILED; k++)
        TRY(objective_value(&program->functions[k], &study->problem, study->state,
                            &trial->values[k], error));
    if (wanted == TRIAL_DIFFERENTIATED) {
        AdjointSolution adjoint;
        TRY(gradient_compute(scratch, study, program->count, program->functions, ADJOINT_TOLERANCE,
                             (double[STEP_COLUMNS]){0}, &adjoint, error));
        memcpy(trial->gradients, adjoint.gradients, program->count * variable_bytes(trials));
    }
    trial->outcome = wanted;
    return STATUS_OK;
}

static void save(const Trials *trials)
{
    Error error;
    if (trials->checkpoint &&
        dataset_write(trials->dataset, trials->checkpoint, &error) != STATUS_OK)
        report_warning("%s", error.message);
}

static Status update_best(Trials *trials, int index, Error *error)
{
    OptimizationHistory *history = trials->dataset->optimization;
    TrialDesign *trial = &history->trials[index];
    trial->violation = violation_of(trials, trial);
    if (trials->study->base_case->optimization.constraints)
        report_progress("design %d: objective %.9g, violation %.1e", index, trial->values[0],
                        trial->violation);
    else
        report_progress("design %d: objective %.9g", index, trial->values[0]);
    if (!is_better(trials, trial, &history->trials[history->best]))
        return STATUS_OK;
    history->best = index;
    pool_clear(trials->best_pool);
    return study_export(trials->best_pool, trials->study, trials->dataset, error);
}

/* A design that has values and then fails to give gradients is not kept as failed. */
Status trials_try(Trials *trials, const double values[], TrialOutcome wanted, int *index,
                  Error *error)
{
    OptimizationHistory *history = trials->dataset->optimization;
    *index = trials_find(trials, values);
    if (*index != NONE) {
        TrialDesign *known = &history->trials[*index];
        if (known->outcome == TRIAL_FAILED || known->outcome >= wanted)
            return STATUS_OK;
        TRY(evaluate(trials, known, wanted, error));
        save(trials);
        return STATUS_OK;
    }
    TrialDesign trial = new_trial(trials, values);
    Status status = evaluate(trials, &trial, wanted, error);
    if (status == STATUS_FAILED || (status != STATUS_OK && tool_interrupted()))
        return status;
    *index = history->count;
    *APPEND(trials->pool, history->trials, history->count) = trial;
    if (status == STATUS_OK) {
        TRY(update_best(trials, *index, error));
    } else {
        memset(trial.values, 0, trials->program->count * sizeof(double));
        report_note("design %d: %s; stepping back", *index, error->message);
    }
    save(trials);
    return STATUS_OK;
}

/* The gradient of the mesh quality at the first design says nothing of its gradient near a fold. */
static bool is_quality(const Objective *function)
{
    return function->count == 1 && function->terms->kind == TERM_GEOMETRIC &&
           function->terms->geometric.kind == GEOMETRIC_QUALITY;
}

static Status scale_functions(Trials *trials, const TrialDesign *first, Error *error)
{
    const NonlinearProgram *program = trials->program;
    int count = trials->study->base_case->variable_count;
    for (int k = 0; k < program->count; k++) {
        double length = 0, value = first->values[k];
        for (int v = 0; v < count; v++)
            length =
                hypot(length, first->gradients[k * count + v] * trials->study->typical_changes[v]);
        trials->limits[k] = k ? formula_of_terms(program->limits[k], &value) : value;
        if (!isfinite(trials->limits[k]))
            return FAIL(error, "[optimize] constraints: the right side of '%.100s' is not finite",
                        program->texts[k]);
        bool is_flat = length <= 1e-9 * fabs(value) || is_quality(&program->functions[k]);
        if (is_flat && program->relations[k] == EQUAL)
            return FAIL(error,
                        "[optimize] constraints: no variable changes '%.100s' at the first design; "
                        "remove it, or add one that does",
                        program->functions[k].text);
        if (is_flat)
            length = value != 0 ? fabs(value) : 1;
        trials->factors[k] = (program->relations[k] == AT_LEAST ? -1 : 1) / length;
    }
    return STATUS_OK;
}

/* Finds the equalities that depend linearly on earlier ones, by Gram-Schmidt on the first
 * gradients. */
static void find_implied(const Trials *trials, const TrialDesign *first)
{
    SCRATCH_POOL(scratch);
    size_t count = (size_t)trials->study->base_case->variable_count;
    double *rows = NEW(scratch, double, trials->program->count *count), *row = rows;
    for (int k = 1; k < trials->program->count; k++) {
        if (trials->program->relations[k] != EQUAL)
            continue;
        for (size_t v = 0; v < count; v++)
            row[v] = first->gradients[k * count + v] * trials->study->typical_changes[v] *
                     trials->factors[k];
        for (const double *other = rows; other < row; other += count)
            vector_combine(count, row,
                           -vector_dot(count, row, other) / vector_dot(count, other, other), other,
                           row);
        trials->is_implied[k] = sqrt(vector_dot(count, row, row)) < 100 * ADJOINT_TOLERANCE;
        if (trials->is_implied[k])
            report_warning("'%.100s' changes only with the equalities before it, so it is checked "
                           "but does not steer",
                           trials->program->texts[k]);
        else
            row += count;
    }
}

static Status begin_search(Trials *trials, Error *error)
{
    const Case *setup = trials->study->base_case;
    const NonlinearProgram *program = trials->program;
    for (const Variable *v = setup->variables; v < setup->variables + setup->variable_count; v++)
        if (v->value < v->lower || v->value > v->upper)
            return FAIL(error,
                        "%s starts at %g, outside its bounds; change lower or upper in [design %s]",
                        v->name, v->value, v->design->name);
    OptimizationHistory *history = NEW(trials->pool, OptimizationHistory, 1);
    *history = (OptimizationHistory){program->count,
                                     .names = NEW(trials->pool, const char *, program->count)};
    for (int k = 0; k < program->count; k++)
        history->names[k] = program->functions[k].text;
    TrialDesign first = new_trial(trials, trials->study->values);
    TRY(study_solve(trials->study, first.variables, trials->study->state, RESIDUAL, error));
    TRY(evaluate(trials, &first, TRIAL_DIFFERENTIATED, error));
    *APPEND(trials->pool, history->trials, history->count) = first;
    trials->dataset->optimization = history;
    return study_export(trials->best_pool, trials->study, trials->dataset, error);
}

Status trials_open(Pool *pool, Dataset *dataset, Study *study, const NonlinearProgram *program,
                   const char *checkpoint, Trials *trials, Error *error)
{
    bool is_new = !dataset->optimization;
    *trials = (Trials){.pool = pool,
                       .best_pool = pool_new(pool),
                       .dataset = dataset,
                       .study = study,
                       .program = program,
                       .checkpoint = checkpoint,
                       .limits = NEW(pool, double, program->count),
                       .factors = NEW(pool, double, program->count),
                       .is_implied = NEW(pool, bool, program->count)};
    if (is_new)
        TRY(begin_search(trials, error));
    OptimizationHistory *history = dataset->optimization;
    if (!history || history->function_count != program->count ||
        history->trials->outcome != TRIAL_DIFFERENTIATED)
        return FAIL(
            error,
            "its history does not match its [optimize]; start again with tsassemble and tssolve");
    history->is_finished = false;
    study_set_typical_changes(study, history->trials->variables);
    TRY(scale_functions(trials, history->trials, error));
    find_implied(trials, history->trials);
    if (!is_new) {
        report_note("going on after %d designs", history->count);
        return STATUS_OK;
    }
    TRY(update_best(trials, 0, error));
    save(trials);
    return STATUS_OK;
}
