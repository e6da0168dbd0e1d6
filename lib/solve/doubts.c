/* The checks of a state, in the order of their messages. */
#include "solve/doubts.h"

#include "base/report.h"
#include "hdg/shocks.h"
#include "solve/harmonics.h"
#include "solve/outlets.h"

#include <math.h>

static bool blame_shock(const Problem *problem, const double vector[], Error *error)
{
    const Space *space = problem->space;
    int element =
        space->physics->captures_shocks ? NONE : problem_find_shock(problem, vector).element;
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

bool doubts_blame(const Problem *problem, const double vector[], Error *error)
{
    SCRATCH_POOL(scratch);
    return wall_layers_explain_failure(measure_walls(scratch, problem, vector), error) ||
           blame_shock(problem, vector, error);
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

bool doubts_review(Pool *pool, const Problem *problem, const double vector[],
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
    if (blame_shock(problem, vector, &shock))
        report_warning("%s, or the solution rings there", shock.message);
    outlets_review(problem, vector);
    harmonics_review(setup, dataset->state);
    if (setup->physics.fluid.substance)
        warn_of_extrapolation(&setup->physics, dataset->state);
    return is_unresolved;
}
