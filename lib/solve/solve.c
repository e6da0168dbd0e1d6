/* Opening a run, and handing it to continuation or to marching. */
#include "solve/solve.h"

#include "base/machine.h"
#include "solve/detour.h"
#include "solve/march.h"
#include "thermo/validity.h"

static Status check_memory(Run *run, Error *error)
{
    const Case *setup = run->dataset->setup;
    const Space *space;
    TRY(run_get_space(run, setup->order, &space, error));
    LinearSolver linear = run->dataset->matrix ? LINEAR_DIRECT : run->options->linear;
    double bytes = newton_memory(space, setup->timeline, linear);
    if (setup->marching)
        return machine_require_memory(bytes + march_memory(space),
                                      "lower the order, the snapshots or the number of elements",
                                      error);
    return machine_require_memory(bytes,
                                  linear == LINEAR_DIRECT
                                      ? "use --linear spectral on a system without --matrix, or "
                                        "lower the order, the harmonics or the number of elements"
                                      : "lower the order, the harmonics or the number of elements",
                                  error);
}

static void warn_of_extrapolation(const Physics *physics, const State *state)
{
    double temperature = 0, pressure = 0;
    for (int64_t i = 0; i < state->timeline->count * state->elements.points; i++) {
        StaticState here = state_static_at(state, physics, i);
        temperature = fmax(temperature, here.temperature);
        pressure = fmax(pressure, here.pressure);
    }
    const Team *team = division_team(state->division);
    temperature = team_max(team, temperature);
    substance_doubt(physics->fluid.substance, temperature, team_max(team, pressure));
}

/* The free stream was checked when the case was posed, but a flow may be liquid elsewhere. */
static void warn_of_poor_transport(const Physics *physics, const State *state)
{
    StaticState densest = {0};
    for (int64_t i = 0; i < state->timeline->count * state->elements.points; i++) {
        StaticState here = state_static_at(state, physics, i);
        densest = here.density > densest.density ? here : densest;
    }
    const Team *team = division_team(state->division);
    double density = team_max(team, densest.density);
    transport_warn(physics->fluid.substance, density,
                   team_max(team, densest.density == density ? densest.temperature : 0));
}

/* A residual is counted over an element's long sides, so in the thin ones of a turbulent flow it
 * understates the error. In a march the time term makes up for that.
 *
 * It is also counted in acoustic units, and so understates the error of a slow flow. There the
 * tolerance falls with the Mach number, until it nears the round-off in the pressure, which the
 * stabilisation divides by that number. */
static double usual_tolerance(const Case *setup)
{
    static const double USUAL = 1e-10, TIGHTEST = 1e-12, PRESSURE_ROUND_OFF = 5e-16;
    const Physics *physics = &setup->physics;
    double tolerance = physics->model->turbulence.count && !setup->marching ? TIGHTEST : USUAL;
    double mach = physics->stabilization_mach;
    if (!physics->model->is_flow || mach >= FULL_UPWIND_MACH)
        return tolerance;
    return fmax(fmax(TIGHTEST, tolerance * mach / FULL_UPWIND_MACH), PRESSURE_ROUND_OFF / mach);
}

Status solve_dataset(Pool *pool, Dataset *dataset, const SolveOptions *options, Error *error)
{
    SCRATCH_POOL(scratch);
    const Marching *march = dataset->setup->marching;
    if (march && dataset->progress.converged)
        return STATUS_OK;
    SolveOptions settled = *options;
    settled.tolerance =
        options->tolerance > 0 ? options->tolerance : usual_tolerance(dataset->setup);
    Run run = {dataset, &settled, .pool = scratch, .state_pool = pool_new(pool)};
    TRY(division_check(dataset->setup, team_size(ranks_all()), error));
    if (dataset->matrix && dataset->state->division)
        return FAIL(error, "a stored matrix cannot be divided among ranks; use one rank, or run "
                           "tsassemble without --matrix");
    TRY(check_memory(&run, error));
    dataset->kind = DATASET_SOLUTION;
    dataset->progress.converged = false;
    dataset->adjoint = NULL; /* it belongs to the state as it was */
    dataset->steps = dataset->steps ? dataset->steps : dataset_new_steps(pool, dataset->setup);
    if (dataset->steps->row_count)
        run.steps_before = (int)dataset->steps->rows[dataset->steps->row_count - 1][STEP_NUMBER];
    if (!march || (march->from_steady && !dataset->record))
        TRY(detour_solve(&run, error));
    if (march)
        TRY(march_solve(pool, &run, error));
    if (dataset->setup->physics.fluid.substance)
        warn_of_extrapolation(&dataset->setup->physics, dataset->state);
    if (dataset->setup->physics.viscosity.is_fluids)
        warn_of_poor_transport(&dataset->setup->physics, dataset->state);
    return STATUS_OK;
}
