/* The checks of a state, in the order of their messages. */
#include "driver/diagnostics.h"

#include "base/report.h"
#include "driver/harmonics_check.h"
#include "driver/outlet_check.h"
#include "output/shocks.h"
#include "thermo/validity.h"

#include <math.h>

static const double TRANSONIC = 0.7; /* a Mach number */

static bool report_uncaptured_shock(const Problem *problem, const double vector[], bool can_travel,
                                    Error *error)
{
    const Space *space = problem->space;
    int element = space->physics->captures_shocks
                      ? NONE
                      : problem_find_shock(problem, vector, can_travel).element;
    if (element != NONE)
        error_set(error, "the flow has a shock near %s; set shock_capturing = on in [flow]",
                  mesh_element_position(space->setup->mesh, element).text);
    return element != NONE;
}

static const WallLayers *measure_walls(Pool *pool, const Problem *problem, const double vector[])
{
    WallLayers *layers = wall_layers_new(pool, problem->space);
    wall_layers_add(layers, problem, vector);
    return layers;
}

/* A steady or periodic solve that diverges has supersonic regions and strong compressions at any
 * Mach number. So its shock counts only if the free stream, or a flow that has converged, is
 * transonic. */
bool diagnose_failure(const Problem *problem, const double vector[], double peak_mach, Error *error)
{
    SCRATCH_POOL(scratch);
    const FreeStream *stream = &problem->space->physics->stream;
    bool is_marched = problem->space->setup->marching && problem->time_grid->time_scale > 0;
    bool is_transonic = peak_mach > TRANSONIC || stream->speed > TRANSONIC * stream->sound_speed;
    return wall_layers_explain_failure(measure_walls(scratch, problem, vector), error) ||
           ((is_marched || is_transonic) &&
            report_uncaptured_shock(problem, vector, is_marched, error));
}

static const char *likely_cause(const Problem *problem)
{
    const Physics *physics = problem->space->physics;
    if (!physics->equations->is_flow)
        return physics->equations->advice.nonconvergence;
    if (problem->space->setup->time_grid->set.count && free_stream_is_at_rest(&physics->stream))
        return "a gas at rest does not carry off the heat and vorticity that the oscillation "
               "leaves, so its mean may have no steady state; give it a slight flow, or accept a "
               "small residual with "
               "--tolerance";
    if (problem->time_grid->set.count && harmonics_are_unforced(problem->space->setup))
        return "nothing in the case depends on time, so the flow can oscillate only at exactly its "
               "own frequency; find that with post spectrum --frequency on a march, or keep the "
               "march";
    if (physics->equations->is_viscous && !physics->equations->turbulence.count)
        return "a laminar flow that separates, or has a high Reynolds number, is unsteady of "
               "itself; march it with scheme = dirk33 in [time], or use a turbulence model; or "
               "else check the boundary values, and refine the mesh there";
    return physics->equations->advice.nonconvergence;
}

void diagnose_nonconvergence(const Problem *problem, const double vector[], double peak_mach,
                             Error *error)
{
    if (!diagnose_failure(problem, vector, peak_mach, error))
        error_set(error, "%s", likely_cause(problem));
}

static void warn_of_extrapolation(const Physics *physics, const State *state)
{
    double temperature = 0, pressure = 0;
    for (int64_t i = 0; i < state->time_grid->count * state->elements.points; i++) {
        StaticState here = state_static_at(state, physics, i);
        temperature = fmax(temperature, here.temperature);
        pressure = fmax(pressure, here.pressure);
    }
    const Communicator *comm = partition_comm(state->partition);
    temperature = comm_max(comm, temperature);
    substance_warn_if_extrapolated(physics->fluid.substance, temperature, comm_max(comm, pressure));
}

/* The free stream was checked when the case was posed, but a flow may be liquid elsewhere. */
static void warn_of_poor_transport(const Physics *physics, const State *state)
{
    StaticState densest = {0};
    for (int64_t i = 0; i < state->time_grid->count * state->elements.points; i++) {
        StaticState here = state_static_at(state, physics, i);
        densest = here.density > densest.density ? here : densest;
    }
    const Communicator *comm = partition_comm(state->partition);
    double density = comm_max(comm, densest.density);
    transport_warn(physics->fluid.substance, density,
                   comm_max(comm, densest.density == density ? densest.temperature : 0));
}

bool diagnose_solution(Pool *pool, const Problem *problem, const double vector[],
                       const WallLayers *layers, Dataset *dataset, Error *error)
{
    SCRATCH_POOL(scratch);
    const Case *setup = dataset->setup;
    dataset->warnings.solution = NULL;
    LOG_WARNINGS(pool, &dataset->warnings.solution, true);
    bool is_unresolved = wall_layers_are_unresolved(
        layers ? layers : measure_walls(scratch, problem, vector), error);
    if (is_unresolved)
        report_warning("%s", error->message);
    Error shock;
    if (report_uncaptured_shock(problem, vector, problem->time_grid->time_scale > 0, &shock))
        report_warning("%s, or the solution rings there", shock.message);
    check_outlet_pressures(problem, vector);
    harmonics_warn(setup, dataset->state);
    if (setup->physics.fluid.substance)
        warn_of_extrapolation(&setup->physics, dataset->state);
    if (setup->physics.viscosity.is_from_fluid)
        warn_of_poor_transport(&setup->physics, dataset->state);
    return is_unresolved;
}
