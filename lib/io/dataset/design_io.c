/* Adjoints, gradients and the history of an optimisation in a dataset's file. */
#include "io/dataset/parts.h"

#include <string.h>

enum { MAX_FUNCTIONS = 10000, MAX_TRIALS = 1000000 };

static const char **names_get(Store *store, const char *attribute, int count)
{
    const char **names = NEW(store->pool, const char *, count);
    char *rest = pool_format(store->pool, "%s", store_get_text(store, attribute));
    for (int k = 0; k < count; k++)
        if (!(names[k] = strsep(&rest, "\n")) || !rest)
            store_fail(store, "%s lacks a name", attribute);
    return names;
}

/* For other programs; the case has them too. */
static void variables_put(Store *store, const Case *setup)
{
    const char **names = NEW(store->pool, const char *, setup->variable_count);
    for (int v = 0; v < setup->variable_count; v++)
        names[v] = setup->variables[v].name;
    store_put_names(store, "variables", setup->variable_count, names);
}

typedef struct {
    Array values, gradients, sensitivity;
} AdjointArrays;

static AdjointArrays adjoint_arrays(const Case *setup, int count)
{
    Axis objective = {"objective", count};
    return (AdjointArrays){
        {{"objective_value", "objective unit", "value of each of the attribute objectives"},
         NC_DOUBLE,
         {objective}},
        {{"gradient", "objective unit / variable unit",
          "derivative of each objective with respect to each of the attribute variables"},
         NC_DOUBLE,
         {objective, {"variable", setup->variable_count}}},
        {{"surface_sensitivity", "objective unit / mesh unit",
          "derivative of each objective with respect to the position of a boundary's node, with "
          "the mesh following; 0 inside"},
         NC_DOUBLE,
         {objective, {"node", setup->mesh->node_count}, {"xyz", 3}}},
    };
}

static void move_fields(Store *store, const Case *setup, const AdjointSolution *adjoint, bool puts)
{
    const State *first = adjoint->fields[0];
    for (int k = 0; k < 2 * first->components; k++) {
        SCRATCH_POOL(scratch);
        int c = k / 2, on_faces = k % 2;
        const char *name = setup->physics.equations->component(&setup->physics, c).name;
        Axis point = samples_axis(setup->mesh, first, on_faces);
        Array array = {
            {pool_format(scratch, "adjoint_%s%s", name, on_faces ? "_trace" : ""),
             "objective unit / flux unit",
             pool_format(scratch, "adjoint of the equation of %s%s", name,
                         on_faces ? " on the faces" : "")},
            NC_DOUBLE,
            {{"objective", adjoint->count}, {"instant", first->time_grid->count}, point}};
        samples_move(store, array, setup->mesh, adjoint->count,
                     (const State *const *)adjoint->fields, c, on_faces, puts);
    }
}

void adjoint_put(Store *store, const Case *setup, const AdjointSolution *adjoint)
{
    AdjointArrays arrays = adjoint_arrays(setup, adjoint->count);
    store_put_names(store, "objectives", adjoint->count, adjoint->names);
    variables_put(store, setup);
    store_put(store, arrays.values, adjoint->values);
    store_put(store, arrays.gradients, adjoint->gradients);
    store_put(store, arrays.sensitivity, adjoint->sensitivity);
    move_fields(store, setup, adjoint, true);
}

const AdjointSolution *adjoint_get(Store *store, const Case *setup, const State *state)
{
    int count = (int)store_get_length(store, "objective", MAX_FUNCTIONS);
    if (!count || !store_can_hold(store,
                                  (double)count * state->components * state->time_grid->count *
                                      (double)state->elements.points * sizeof(double),
                                  "the adjoint"))
        return NULL;
    AdjointArrays arrays = adjoint_arrays(setup, count);
    AdjointSolution *adjoint = NEW(store->pool, AdjointSolution, 1);
    *adjoint = (AdjointSolution){count,
                                 names_get(store, "objectives", count),
                                 store_get(store, arrays.values),
                                 store_get(store, arrays.gradients),
                                 NEW(store->pool, State *, count),
                                 store_get(store, arrays.sensitivity)};
    for (int j = 0; j < count; j++)
        adjoint->fields[j] = state_copy(store->pool, state);
    move_fields(store, setup, adjoint, false);
    return adjoint;
}

typedef struct {
    Array outcomes, violations, variables, values, gradients;
} SearchArrays;

static SearchArrays search_arrays(const Case *setup, const Search *search)
{
    Axis trial = {"trial", search->count}, variable = {"variable", setup->variable_count},
         function = {"function", search->function_count};
    return (SearchArrays){
        {{"trial_outcome", "1",
          "of each design that was tried: 0 failed, 1 solved, 2 solved with gradients"},
         NC_INT,
         {trial}},
        {{"trial_violation", "1", "of the worst constraint, as a distance in scaled variables"},
         NC_DOUBLE,
         {trial}},
        {{"trial_variables", "variable unit", "value of each of the attribute variables"},
         NC_DOUBLE,
         {trial, variable}},
        {{"trial_values", "function unit",
          "value of each of the attribute functions: the objective, then the constraints"},
         NC_DOUBLE,
         {trial, function}},
        {{"trial_gradients", "function unit / variable unit", "their derivatives"},
         NC_DOUBLE,
         {trial, function, variable}},
    };
}

void search_put(Store *store, const Case *setup, const Search *search)
{
    size_t count = (size_t)search->count, width = (size_t)setup->variable_count,
           functions = (size_t)search->function_count;
    int *outcomes = NEW(store->pool, int, count);
    double *violations = NEW(store->pool, double, count),
           *variables = NEW(store->pool, double, (count * width)),
           *values = NEW(store->pool, double, (count * functions)),
           *gradients = NEW(store->pool, double, (count * functions * width));
    for (size_t k = 0; k < count; k++) {
        const Trial *trial = &search->trials[k];
        outcomes[k] = (int)trial->outcome;
        violations[k] = trial->violation;
        memcpy(&variables[k * width], trial->variables, width * sizeof(double));
        memcpy(&values[k * functions], trial->values, functions * sizeof(double));
        memcpy(&gradients[k * functions * width], trial->gradients,
               functions * width * sizeof(double));
    }
    SearchArrays arrays = search_arrays(setup, search);
    store_put_names(store, "functions", search->function_count, search->names);
    variables_put(store, setup);
    store_put_integer(store, "best_trial", search->best);
    store_put_integer(store, "optimization_finished", search->is_finished);
    store_put(store, arrays.outcomes, outcomes);
    store_put(store, arrays.violations, violations);
    store_put(store, arrays.variables, variables);
    store_put(store, arrays.values, values);
    store_put(store, arrays.gradients, gradients);
}

Search *search_get(Store *store, const Case *setup)
{
    Search shape = {.function_count = (int)store_get_length(store, "function", MAX_FUNCTIONS),
                    .count = (int)store_get_length(store, "trial", MAX_TRIALS)};
    if (!shape.count)
        return NULL;
    SearchArrays arrays = search_arrays(setup, &shape);
    const int *outcomes = store_get(store, arrays.outcomes);
    double *violations = store_get(store, arrays.violations),
           *variables = store_get(store, arrays.variables),
           *values = store_get(store, arrays.values),
           *gradients = store_get(store, arrays.gradients);
    size_t width = (size_t)setup->variable_count, functions = (size_t)shape.function_count;
    Search *search = NEW(store->pool, Search, 1);
    *search = (Search){shape.function_count, names_get(store, "functions", shape.function_count),
                       .best = store_get_integer(store, "best_trial", 0, shape.count - 1),
                       .is_finished = store_get_integer(store, "optimization_finished", 0, 1)};
    for (size_t k = 0; k < (size_t)shape.count && !store->failed; k++) {
        if (!width || !functions || (unsigned)outcomes[k] > TRIAL_DIFFERENTIATED)
            store_fail(store, "a trial of the optimisation is malformed");
        *APPEND(store->pool, search->trials, search->count) =
            (Trial){(Outcome)outcomes[k], violations[k], &variables[k * width],
                    &values[k * functions], &gradients[k * functions * width]};
    }
    return search;
}
