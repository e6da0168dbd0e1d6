/* Each variable is moved to four nearby values, and the flow is solved to round-off at each. */
#include "check.h"

#include "base/report.h"
#include "driver/finite_difference.h"
#include "linear/vector.h"

#include <math.h>
#include <string.h>

/* What GMRES leaves of a residual is smooth, and may move a force by 1e5 times as much. */
static const double RESIDUAL = 1e-15, ADJOINT_TOLERANCE = 1e-11;

/* An error is relative to its own derivative, but at least to these fractions of the largest
 * derivative and of the objective, each for a typical change. */
static const double OF_THE_LARGEST = 1e-2, OF_THE_OBJECTIVE = 1e-4;

enum { MAX_KEPT_STATES = 5 };

typedef struct {
    Study *study;
    const Objective *objective;
    const double *center;
    int variable, count;
    double offsets[MAX_KEPT_STATES], *states[MAX_KEPT_STATES]; /* solved so far, the centre first */
} VariableScan;

/* Extrapolates a guess with the Lagrange polynomial through the solutions so far. */
static double *predict(Pool *pool, const VariableScan *scan, double offset)
{
    size_t size = scan->study->problem.size;
    double *guess = NEW(pool, double, size);
    for (int a = 0; a < scan->count; a++) {
        double weight = 1;
        for (int b = 0; b < scan->count; b++)
            weight *=
                a == b ? 1 : (offset - scan->offsets[b]) / (scan->offsets[a] - scan->offsets[b]);
        vector_combine(size, guess, weight, scan->states[a], guess);
    }
    return guess;
}

static Status sample_objective(void *context, double offset, double results[], Error *error)
{
    SCRATCH_POOL(scratch);
    VariableScan *scan = context;
    Study *study = scan->study;
    double *values =
        pool_copy(scratch, scan->center, (size_t)study->base_case->variable_count, sizeof(double));
    values[scan->variable] += offset;
    TRY(study_solve(study, values, predict(scratch, scan, offset), RESIDUAL, error));
    if (scan->count < MAX_KEPT_STATES) {
        scan->offsets[scan->count] = offset;
        memcpy(scan->states[scan->count++], study->state, study->problem.size * sizeof(double));
    }
    return objective_value(scan->objective, &study->problem, study->state, results, error);
}

Status check_choose(Pool *pool, const Case *setup, Words names, bool **chosen, Error *error)
{
    *chosen = NEW(pool, bool, setup->variable_count);
    memset(*chosen, !names.count, (size_t)setup->variable_count);
    for (int k = 0; k < names.count; k++) {
        NameSearch search = {.wanted = names.items[k]}, design = search;
        bool is_known = false;
        for (int v = 0; v < setup->variable_count; v++)
            if (name_search_offer(&search, setup->variables[v].name) ||
                name_search_offer(&design, setup->variables[v].design->name))
                is_known = (*chosen)[v] = true;
        if (!is_known)
            return name_search_fail(&search, "variable", error);
    }
    return STATUS_OK;
}

Status check_gradient(Pool *pool, Study *study, const Objective *objective, const bool chosen[],
                      double step, Table **result, Error *error)
{
    SCRATCH_POOL(scratch);
    const Case *setup = study->base_case;
    VariableScan scan = {study, objective, .center = shaping_values(scratch, setup)};
    AdjointSolution adjoint;
    TRY(study_solve(study, scan.center, study->state, RESIDUAL, error));
    TRY(gradient_compute(scratch, study, 1, objective, ADJOINT_TOLERANCE, (double[STEP_COLUMNS]){0},
                         &adjoint, error));
    for (int k = 0; k < MAX_KEPT_STATES; k++)
        scan.states[k] = pool_copy(scratch, study->state, study->problem.size, sizeof(double));
    double least = OF_THE_OBJECTIVE * fabs(*adjoint.values);
    for (int v = 0; v < setup->variable_count; v++)
        least =
            fmax(least, OF_THE_LARGEST * fabs(adjoint.gradients[v]) * study->typical_changes[v]);

    Table *table = *result = table_new(pool, "variable");
    table_add_column(table, (Column){"adjoint", "", "derivative by the adjoint"});
    table_add_column(table, (Column){"difference", "", "derivative by central differences"});
    table_add_column(table, (Column){"error", "1", "their relative difference"});
    for (int v = 0; v < setup->variable_count; v++) {
        if (!chosen[v])
            continue;
        double *row = table_add_row(table, setup->variables[v].name);
        scan.variable = v;
        scan.count = 1;
        SampledFunction function = {sample_objective, &scan, .count = 1, .monitored = 1};
        Status status = central_difference(function, step * study->typical_changes[v],
                                           &row[CHECK_DIFFERENCE], error);
        if (status != STATUS_OK) {
            error_prefix(error, "%s cannot be differenced", setup->variables[v].name);
            return status;
        }
        row[CHECK_ADJOINT] = adjoint.gradients[v];
        double gap = fabs(row[CHECK_ADJOINT] - row[CHECK_DIFFERENCE]);
        row[CHECK_ERROR] =
            gap > 0 ? gap / fmax(fabs(row[CHECK_DIFFERENCE]), least / study->typical_changes[v])
                    : 0;
        report_progress("%s: error %.1e", setup->variables[v].name, row[CHECK_ERROR]);
    }
    return STATUS_OK;
}
