/* The history of an optimisation in a dataset's file. */
#include "io/dataset/parts.h"

#include <string.h>

enum { MAX_TRIALS = 1000000 };

typedef struct {
    Array outcomes, violations, variables, values, gradients;
} TrialArrays;

static TrialArrays trial_arrays(const Case *setup, const OptimizationHistory *history)
{
    NetcdfDimension trial = {"trial", history->count},
                    variable = {"variable", setup->variable_count},
                    function = {"function", history->function_count};
    TrialArrays arrays;
    arrays.outcomes =
        (Array){{"trial_outcome", "1",
                 "of each design that was tried: 0 failed, 1 solved, 2 solved with gradients"},
                NC_INT,
                {trial}};
    arrays.violations = (Array){
        {"trial_violation", "1", "of the worst constraint, as a distance in scaled variables"},
        NC_DOUBLE,
        {trial}};
    arrays.variables =
        (Array){{"trial_variables", "variable unit", "value of each of the attribute variables"},
                NC_DOUBLE,
                {trial, variable}};
    arrays.values =
        (Array){{"trial_values", "function unit",
                 "value of each of the attribute functions: the objective, then the constraints"},
                NC_DOUBLE,
                {trial, function}};
    arrays.gradients =
        (Array){{"trial_gradients", "function unit / variable unit", "their derivatives"},
                NC_DOUBLE,
                {trial, function, variable}};
    return arrays;
}

void search_put(Store *file, const Case *setup, const OptimizationHistory *history)
{
    size_t count = (size_t)history->count, width = (size_t)setup->variable_count,
           functions = (size_t)history->function_count;
    int *outcomes = NEW(file->pool, int, count);
    double *violations = NEW(file->pool, double, count),
           *variables = NEW(file->pool, double, (count * width)),
           *values = NEW(file->pool, double, (count * functions)),
           *gradients = NEW(file->pool, double, (count * functions * width));
    for (size_t k = 0; k < count; k++) {
        const Trial *trial = &history->trials[k];
        outcomes[k] = (int)trial->outcome;
        violations[k] = trial->violation;
        memcpy(&variables[k * width], trial->variables, width * sizeof(double));
        memcpy(&values[k * functions], trial->values, functions * sizeof(double));
        memcpy(&gradients[k * functions * width], trial->gradients,
               functions * width * sizeof(double));
    }
    TrialArrays arrays = trial_arrays(setup, history);
    store_put_names(file, "functions", history->function_count, history->names);
    variable_names_put(file, setup);
    store_put_integer(file, "best_trial", history->best);
    store_put_integer(file, "optimization_finished", history->is_finished);
    store_put(file, arrays.outcomes, outcomes);
    store_put(file, arrays.violations, violations);
    store_put(file, arrays.variables, variables);
    store_put(file, arrays.values, values);
    store_put(file, arrays.gradients, gradients);
}

OptimizationHistory *search_get(Store *file, const Case *setup)
{
    OptimizationHistory sizes = {.function_count =
                                     (int)store_get_length(file, "function", MAX_FUNCTIONS),
                                 .count = (int)store_get_length(file, "trial", MAX_TRIALS)};
    if (!sizes.count)
        return NULL;
    TrialArrays arrays = trial_arrays(setup, &sizes);
    const int *outcomes = store_get(file, arrays.outcomes);
    double *violations = store_get(file, arrays.violations),
           *variables = store_get(file, arrays.variables), *values = store_get(file, arrays.values),
           *gradients = store_get(file, arrays.gradients);
    size_t width = (size_t)setup->variable_count, functions = (size_t)sizes.function_count;
    OptimizationHistory *history = NEW(file->pool, OptimizationHistory, 1);
    *history = (OptimizationHistory){
        .function_count = sizes.function_count,
        .names = store_get_names(file, "functions", sizes.function_count),
        .best = store_get_integer(file, "best_trial", 0, sizes.count - 1),
        .is_finished = store_get_integer(file, "optimization_finished", 0, 1)};
    for (size_t k = 0; k < (size_t)sizes.count && !file->failed; k++) {
        if (!width || !functions || (unsigned)outcomes[k] > TRIAL_DIFFERENTIATED)
            store_fail(file, "a trial of the optimisation is malformed");
        *APPEND(file->pool, history->trials, history->count) =
            (Trial){.outcome = (Outcome)outcomes[k],
                    .violation = violations[k],
                    .variables = &variables[k * width],
                    .values = &values[k * functions],
                    .gradients = &gradients[k * functions * width]};
    }
    return history;
}
