/* Building and solving one design after another. */
#include "study.h"

#include "base/machine.h"
#include "base/tool.h"
#include "driver/diagnostics.h"
#include "driver/parameter_derivative.h"
#include "hdg/admissibility.h"
#include "hdg/norm.h"
#include "hdg/residual.h"
#include "hdg/transfer.h"
#include "interface/coupled_problem.h"
#include "linear/vector.h"
#include "model/build.h"
#include "model/element_partition.h"

#include <math.h>
#include <string.h>

enum { MAX_STEPS = 40 };

/* A residual below this that a step does not halve is round-off. */
static const double NEAR_ROUND_OFF = 1e-10;

Status study_check(const Dataset *solution, Error *error)
{
    const Case *setup = solution->setup;
    const Substance *substance = setup->physics.fluid.substance;
    if (setup->marching)
        return FAIL(error,
                    "it was marched by %s, and the adjoint is that of steady and spectral "
                    "solutions; solve with scheme = spectral",
                    setup->marching->scheme->name);
    if (setup->mesh->passage)
        return FAIL(error, "it repeats its passages, and the adjoint is that of one passage of "
                           "each row; remove 'passages' from each [zone], and solve again");
    if (!solution->progress.converged)
        return FAIL(
            error,
            "the solution is unconverged, so its gradients would be wrong; resume it with tssolve");
    if (substance && substance->table && substance->table->interpolation == INTERPOLATION_LINEAR)
        return FAIL(error, "a linear fluid table has no exact derivatives; build the table with "
                           "--interpolation smooth, and solve again");
    TRY(partition_check(setup, comm_size(ranks_all()), error));
    return case_check_closed_domain(setup, error);
}

/* A typical change is a hundredth of a body's length for a shape. For a parameter it is a tenth of
 * its range, or a degree, or a twentieth of its value. */
static double typical_change(const Variable *variable, double value)
{
    const Design *design = variable->design;
    double range = variable->upper - variable->lower;
    if (design->basis)
        return design->basis->length / 100;
    if (isfinite(range) && range > 0)
        return range / 10;
    if (*design->key && strstr("alpha angle pitch", design->key))
        return 1;
    return value != 0 ? fabs(value) / 20 : 0.1;
}

void study_set_typical_changes(Study *study, const double values[])
{
    for (int v = 0; v < study->base_case->variable_count; v++)
        study->typical_changes[v] = typical_change(&study->base_case->variables[v], values[v]);
}

static double sum_of_frequencies(const TimeGrid *time_grid)
{
    double sum = 0;
    for (int k = 0; k < time_grid->set.count; k++)
        sum += time_grid->set.values[k];
    return sum;
}

/* Makes a case the current design. All designs have the same sparsity pattern, which has been
 * ordered once. */
static Status set_current_case(Study *study, const Case *setup, Error *error)
{
    Space *space;
    Problem *problem;
    TRY(space_of_rank(study->pool, setup, study->space.partition, setup->order, &space, error));
    if (comm_any(space_comm(space), space->size != study->space.size) ||
        setup->time_grid->count != study->base_case->time_grid->count ||
        setup->time_grid->part_count > study->base_case->time_grid->part_count)
        return FAIL(
            error,
            "these values change which frequencies or phase lags there are; start from others");
    space->pattern = study->space.pattern;
    study->space = *space;
    study->time_grid = *setup->time_grid;
    study->time_grid.part_count = study->base_case->time_grid->part_count;
    study->time_grid.parts =
        study->base_case->time_grid->parts ? (const TimeGrid *const *)study->parts : NULL;
    for (int r = 0; r < study->time_grid.part_count; r++)
        *study->parts[r] = *time_grid_part(setup->time_grid, r);
    TRY(coupled_problem_new(study->pool, &study->space, &study->time_grid, &problem, error));
    study->problem = *problem;
    study->steps = convergence_history_new(study->pool, setup);
    return STATUS_OK;
}

Status study_open(Pool *pool, const Dataset *solution, LinearMethod linear, int objectives,
                  Study **result, Error *error)
{
    const Case *setup = solution->setup;
    Space *space;
    TRY(space_of_rank(pool, setup, solution->state->partition, setup->order, &space, error));
    pattern_order(pool, &space->pattern);
    TRY(machine_require_memory(
        newton_memory(space, setup->time_grid, linear) +
            2.0 * objectives * setup->time_grid->count * space->size * sizeof(double),
        "lower the order, the harmonics, or the number of elements or of objectives", error));
    Study *study = *result = NEW(pool, Study, 1);
    *study = (Study){setup,
                     .typical_changes = NEW(pool, double, setup->variable_count + 1),
                     .space = *space,
                     .pool = pool_new(pool),
                     .is_solved = true,
                     .values = shaping_values(pool, setup),
                     .state = transfer_import(pool, space, solution->state),
                     .frequencies = sum_of_frequencies(setup->time_grid)};
    study->parts = NEW(pool, TimeGrid *, setup->row_count);
    for (int r = 0; r < setup->row_count; r++)
        study->parts[r] = NEW(pool, TimeGrid, 1);
    study_set_typical_changes(study, study->values);
    if (setup->mesh->dim > 0)
        TRY(shaping_elasticity(pool, setup, &study->elasticity, error));
    TRY(set_current_case(study, setup, error));
    study->steps = solution->convergence;
    study->newton = newton_new(pool, &study->problem,
                               pool_copy(pool, study->state, study->problem.size, sizeof(double)),
                               linear, CFL_UNLIMITED);
    return STATUS_OK;
}

void study_refine(Study *study, double record[])
{
    SCRATCH_POOL(scratch);
    Newton *newton = study->newton;
    size_t size = study->problem.size;
    double before = newton->norm, *state = NEW(scratch, double, size);
    if (newton_linear_response(newton, newton->residual, state, record, &(Error){{0}}) != STATUS_OK)
        return;
    vector_combine(size, study->state, 1, state, state);
    if (newton_restart(newton, state) < before)
        memcpy(study->state, state, size * sizeof *state);
    else
        newton_restart(newton, study->state);
}

Status study_freeze_turbulence(Study *study, Error *error)
{
    Physics *physics = pool_copy(study->pool, study->space.physics, 1, sizeof *physics);
    if (!physics->equations->turbulence.count)
        return FAIL(error, "%s has no eddy viscosity to freeze; leave out --frozen-turbulence",
                    physics->equations->name);
    physics->has_frozen_eddy_viscosity = true;
    study->space.physics = physics;
    newton_restart(study->newton, study->state); /* discards the exact Jacobian */
    return STATUS_OK;
}

static Status set_current_values(Study *study, const double values[], double guess[], Error *error)
{
    const Mesh *mesh;
    Case *setup;
    pool_clear(study->pool);
    TRY(shaping_mesh(study->pool, study->base_case, study->elasticity, values, &mesh, error));
    TRY(case_with_variables(study->pool, study->base_case, values, mesh, &setup, error));
    TRY(set_current_case(study, setup, error));
    if (fabs(sum_of_frequencies(setup->time_grid) - study->frequencies) >
        0.01 * study->frequencies) {
        study->frequencies = sum_of_frequencies(setup->time_grid);
        newton_discard_factors(study->newton);
    }
    return problem_impose_initial_condition(&study->problem, guess, error);
}

static Status take_step(const Study *study, double tolerance, Error *error)
{
    double start = machine_seconds(), *record = table_add_row(study->steps, NULL);
    TRY(newton_step(study->newton, tolerance, record, error));
    record[STEP_NUMBER] = study->steps->row_count;
    newton_complete_record(study->newton, start, record);
    return STATUS_OK;
}

/* However small the change of the design was, Newton's method takes at least one step. */
static Status converge(const Study *study, double tolerance, Error *error)
{
    Newton *newton = study->newton;
    for (int step = 0; step < MAX_STEPS && isfinite(newton->norm) && !newton->stalled; step++) {
        double before = newton->norm;
        if (tool_interrupted())
            return FAIL_AS(STATUS_UNCONVERGED, error, "interrupted");
        TRY(take_step(study, step ? tolerance : fmin(tolerance, before / 100), error));
        if (newton->norm <= tolerance ||
            (newton->norm < NEAR_ROUND_OFF && newton->norm > before / 2))
            return STATUS_OK;
    }
    if (!newton_explain_fluid_failure(newton, error))
        error_set(error, "its residual stays at %.2e", newton->norm);
    error_prefix(error, "the flow does not converge");
    return STATUS_UNCONVERGED;
}

/* Predicts the flow of a new design by one linear solve with the last design's Jacobian. Without
 * this, a wall that rotates only slightly makes the old flow run into it, which Newton's method
 * does not survive in the thin elements of a boundary layer. */
static Status predict_along_tangent(const Study *study, const double values[], double guess[],
                                    Error *error)
{
    SCRATCH_POOL(scratch);
    const Mesh *mesh;
    Case *setup;
    Problem *moved;
    double *state, *residual = NEW(scratch, double, study->problem.size),
                   *step = NEW(scratch, double, study->problem.size);
    TRY(shaping_mesh(scratch, study->base_case, study->elasticity, values, &mesh, error));
    TRY(case_with_variables(scratch, study->base_case, values, mesh, &setup, error));
    TRY(problem_for_varied_case(scratch, &study->problem, study->state, setup, &moved, &state,
                                error));
    problem_residual(moved, state, residual);
    if (!isfinite(problem_norm(moved, residual)))
        return STATUS_OK;
    TRY(newton_linear_response(study->newton, residual, step, (double[STEP_COLUMNS]){0}, error));
    vector_combine(moved->size, state, 1, step, step);
    if (problem_find_inadmissible_change(moved, state, step).element == NONE)
        memcpy(guess, step, moved->size * sizeof *guess);
    return STATUS_OK;
}

Status study_solve(Study *study, const double values[], const double guess[], double tolerance,
                   Error *error)
{
    SCRATCH_POOL(scratch);
    size_t size = study->problem.size;
    double *start = pool_copy(scratch, guess ? guess : study->state, size, sizeof *guess);
    if (!guess && study->is_solved && study->elasticity && study->space.physics->equations->is_flow)
        predict_along_tangent(study, values, start,
                              &(Error){{0}}); /* if it fails, the last state is the guess */
    study->is_solved = false;
    if (set_current_values(study, values, start, error) != STATUS_OK)
        return STATUS_UNCONVERGED;
    newton_restart(study->newton, start);
    TRY(converge(study, tolerance, error));
    study->is_solved = true;
    memmove(study->values, values, study->base_case->variable_count * sizeof *values);
    memcpy(study->state, study->newton->state, size * sizeof *guess);
    return STATUS_OK;
}

Status study_export(Pool *pool, const Study *study, Dataset *dataset, Error *error)
{
    const Mesh *mesh = study->space.setup->mesh;
    Case *setup;
    mesh = mesh_with_nodes(
        pool, study->base_case->baseline,
        mesh->baseline ? pool_copy(pool, mesh->nodes, (size_t)mesh->node_count, sizeof *mesh->nodes)
                       : NULL);
    TRY(case_with_variables(pool, study->base_case, study->values, mesh, &setup, error));
    dataset->mesh = setup->mesh;
    dataset->setup = setup;
    dataset->state = transfer_export(pool, &study->space, setup->time_grid, study->state);
    dataset->adjoint = NULL;
    diagnose_solution(pool, &study->problem, study->state, NULL, dataset, &(Error){{0}});
    dataset->convergence = convergence_history_new(pool, setup);
    for (int r = 0; r < study->steps->row_count; r++)
        memcpy(table_add_row(dataset->convergence, NULL), study->steps->rows[r],
               study->steps->column_count * sizeof(double));
    return STATUS_OK;
}
