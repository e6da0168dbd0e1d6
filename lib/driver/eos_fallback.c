/* Solving on a table's equation of state, and finishing on the table. */
#include "driver/eos_fallback.h"

#include "base/report.h"
#include "driver/continuation.h"
#include "hdg/admissibility.h"
#include "hdg/residual.h"
#include "hdg/transfer.h"
#include "interface/coupled_problem.h"

/* The ranges of density and temperature that a state and its free stream cover. */
static StateRange extent_of(const Physics *physics, const State *state)
{
    StateRange extent = {0};
    state_range_add(&extent, physics->stream.density, physics->stream.total_temperature);
    for (int64_t i = 0; i < state->time_grid->count * state->elements.points; i++) {
        StaticState here = state_static_at(state, physics, i);
        state_range_add(&extent, here.density, here.temperature);
    }
    const Communicator *comm = partition_comm(state->partition);
    Range *ranges[] = {&extent.density, &extent.temperature};
    for (int k = 0; k < LENGTH(ranges); k++)
        *ranges[k] = (Range){comm_min(comm, ranges[k]->low), comm_max(comm, ranges[k]->high)};
    return extent;
}

/* Fails if the table lacks a part of the state `found`, which was solved with the `exact`
 * physics. */
static Status check_on_table(Run *run, const Physics *exact, const State *found, Error *error)
{
    SCRATCH_POOL(scratch);
    const Space *space;
    Problem *problem;
    TRY(run_get_space(run, found->order, &space, error));
    TRY(coupled_problem_new(scratch, space, found->time_grid, &problem, error));
    const double *vector = transfer_import(scratch, space, found);
    fluid_clear_failure();
    ElementLocation outside = problem_find_inadmissible_change(problem, vector, vector);
    if (outside.element == NONE)
        return STATUS_OK;
    const Fluid *fluid = &space->physics->fluid;
    bool has_refused = fluid_has_failed(fluid);
    fluid_explain_failure_among(fluid, extent_of(exact, found), error);
    comm_agree(space_comm(space), has_refused ? STATUS_FAILED : STATUS_OK, error);
    error_prefix(error, "not converged: the solution leaves the table, as near %s",
                 mesh_element_position(space->setup->mesh, outside.element).text);
    return STATUS_UNCONVERGED;
}

/* `start` is the dataset as it was before the failed solve. The fallback writes no checkpoint, as
 * its dataset lacks the table. If the fallback stops early, its state is kept if the table covers
 * that state. */
static Status solve_on_equation_of_state(Run *run, Dataset start, Error *error)
{
    SCRATCH_POOL(scratch);
    Case setup = *start.setup;
    Substance equation = substance_without_table(setup.physics.fluid.substance);
    SolveOptions options = *run->options;
    setup.physics.fluid = fluid_real(&equation);
    start.setup = &setup;
    start.matrix = NULL;
    options.checkpoint = NULL;
    Run fallback = {.dataset = &start,
                    .options = &options,
                    .pool = scratch,
                    .state_pool = pool_new(scratch),
                    .steps_before = run->steps_before,
                    .steps = run->steps};
    Status status = continuation_solve(&fallback, error);
    run->steps = fallback.steps;
    if (status == STATUS_OK)
        TRY(check_on_table(run, &setup.physics, start.state, error));
    else if (status != STATUS_UNCONVERGED ||
             check_on_table(run, &setup.physics, start.state, &(Error){{0}}) != STATUS_OK)
        return status;
    pool_clear(run->state_pool);
    State *state = state_copy(run->state_pool, start.state);
    state->time_grid =
        time_grid_truncate(run->state_pool, state->time_grid, state->time_grid->set.count);
    run->dataset->state = state;
    run->dataset->progress = start.progress;
    run->dataset->progress.converged = false;
    return status == STATUS_OK ? continuation_solve(run, error) : status;
}

Status solve_with_eos_fallback(Run *run, Error *error)
{
    Dataset start = *run->dataset;
    const Substance *substance = start.setup->physics.fluid.substance;
    Status status = continuation_solve(run, error);
    if (status != STATUS_UNCONVERGED || !run->left_fluid_range || !substance->table)
        return status;
    report_note(
        "the steps are stopped by the table's edge; starting again on its equation of state");
    return solve_on_equation_of_state(run, start, error);
}
