/* The history of an optimisation in a dataset's file. */
#include "io/dataset/file_format.h"

#include <string.h>

enum { MAX_TRIALS = 1000000 };

typedef struct {
    NetcdfVariable outcomes, violations, variables, values, gradients;
} TrialArrays;

static TrialArrays trial_arrays(const Case *setup, const OptimizationHistory *history)
{
    NetcdfDimension trial = {"trial", history->count},
                    variable = {"variable", setup->variable_count},
                    function = {"function", history->function_count};
    TrialArrays arrays;
    arrays.outcomes = (NetcdfVariable){
        {"trial_outcome", "1",
         "of each design that was tried: 0 failed, 1 solved, 2 solved with gradients"},
        NC_INT,
        {trial}};
    arrays.violations = (NetcdfVariable){
        {"trial_violation", "1", "of the worst constraint, as a distance in scaled variables"},
        NC_DOUBLE,
        {trial}};
    arrays.variables = (NetcdfVariable){
        {"trial_variables", "variable unit", "value of each of the attribute variables"},
        NC_DOUBLE,
        {trial, variable}};
    arrays.values = (NetcdfVariable){
        {"trial_values", "function unit",
         "value of each of the attribute functions: the objective, then the constraints"},
        NC_DOUBLE,
        {trial, function}};
    arrays.gradients =
        (NetcdfVariable){{"trial_gradients", "function unit / variable unit", "their derivatives"},
                         NC_DOUBLE,
                         {trial, function, variable}};
    return arrays;
}

void optimization_to_netcdf(NetcdfFile *file, const Case *setup, const OptimizationHistory *history)
{
    size_t count = (size_t)history->count, width = (size_t)setup->variable_count,
           functions = (size_t)history->function_count;
    int *outcomes = NEW(file->pool, int, count);
    double *violations = NEW(file->pool, double, count),
           *variables = NEW(file->pool, double, (count * width)),
           *values = NEW(file->pool, double, (count * functions)),
           *gradients = NEW(file->pool, double, (count * functions * width));
    for (size_t k = 0; k < count; k++) {
        const TrialDesign *trial = &history->trials[k];
        outcomes[k] = (int)trial->outcome;
        violations[k] = trial->violation;
        memcpy(&variables[k * width], trial->variables, width * sizeof(double));
        memcpy(&values[k * functions], trial->values, functions * sizeof(double));
        memcpy(&gradients[k * functions * width], trial->gradients,
               functions * width * sizeof(double));
    }
    TrialArrays arrays = trial_arrays(setup, history);
    netcdf_write_names(file, "functions", history->function_count, history->names);
    variable_names_to_netcdf(file, setup);
    netcdf_write_integer(file, "best_trial", history->best);
    netcdf_write_integer(file, "optimization_finished", history->is_finished);
    netcdf_write(file, arrays.outcomes, outcomes);
    netcdf_write(file, arrays.violations, violations);
    netcdf_write(file, arrays.variables, variables);
    netcdf_write(file, arrays.values, values);
    netcdf_write(file, arrays.gradients, gradients);
}

OptimizationHistory *optimization_from_netcdf(NetcdfFile *file, const Case *setup)
{
    OptimizationHistory sizes = {.function_count =
                                     (int)netcdf_read_length(file, "function", MAX_FUNCTIONS),
                                 .count = (int)netcdf_read_length(file, "trial", MAX_TRIALS)};
    if (!sizes.count)
        return NULL;
    TrialArrays arrays = trial_arrays(setup, &sizes);
    const int *outcomes = netcdf_read(file, arrays.outcomes);
    double *violations = netcdf_read(file, arrays.violations),
           *variables = netcdf_read(file, arrays.variables),
           *values = netcdf_read(file, arrays.values),
           *gradients = netcdf_read(file, arrays.gradients);
    size_t width = (size_t)setup->variable_count, functions = (size_t)sizes.function_count;
    OptimizationHistory *history = NEW(file->pool, OptimizationHistory, 1);
    *history = (OptimizationHistory){
        .function_count = sizes.function_count,
        .names = netcdf_read_names(file, "functions", sizes.function_count),
        .best = netcdf_read_integer(file, "best_trial", 0, sizes.count - 1),
        .is_finished = netcdf_read_integer(file, "optimization_finished", 0, 1)};
    for (size_t k = 0; k < (size_t)sizes.count && !file->failed; k++) {
        if (!width || !functions || (unsigned)outcomes[k] > TRIAL_DIFFERENTIATED)
            netcdf_fail(file, "a trial of the optimisation is malformed");
        *APPEND(file->pool, history->trials, history->count) =
            (TrialDesign){.outcome = (TrialOutcome)outcomes[k],
                          .violation = violations[k],
                          .variables = &variables[k * width],
                          .values = &values[k * functions],
                          .gradients = &gradients[k * functions * width]};
    }
    return history;
}
