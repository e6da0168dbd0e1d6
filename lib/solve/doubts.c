/* Shocks without capturing, and boundary layers without a sublayer. */
#include "solve/doubts.h"

#include "base/report.h"
#include "hdg/quantity.h"
#include "hdg/shocks.h"
#include "physics/kernels/kernels.h"
#include "solve/harmonics.h"
#include "solve/outlets.h"

#include <math.h>

/* Of the walls' mean y+, for each order of the polynomials. */
static const double MOST_WALL_UNITS = 8;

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

static double mean_y_plus(const Problem *problem, const double vector[])
{
    SCRATCH_POOL(scratch);
    const Space *space = problem->space;
    Group walls = case_gripping_faces(scratch, space->setup, NONE);
    Local local = local_new(scratch, problem, space->physics->dim);
    double sum = 0, area = 0;
    for (int k = 0; k < walls.count; k++) {
        if (!space_has_face(space, walls.members[k]))
            continue;
        Patch patch = local_select_face(&local, walls.members[k], 0, vector);
        for (int p = patch.first; p < patch.end; p++) {
            RealPoint point = {0};
            double out[MAX_KERNEL_OUTPUTS];
            local_face_point(&local, &patch, p, &point);
            flow_loads_real(space->physics, &point, out);
            sum += local.frame->geometry->weight[p] * out[LOAD_Y_PLUS];
            area += local.frame->geometry->weight[p];
        }
    }
    sum = team_sum(space_team(space), sum);
    area = team_sum(space_team(space), area);
    return area > 0 ? sum / area : 0;
}

static bool blame_walls(const Problem *problem, const double vector[], Error *error)
{
    const Space *space = problem->space;
    int order = space->setup->order;
    double y_plus = space->physics->model->turbulence.count ? mean_y_plus(problem, vector) : 0;
    if (y_plus > MOST_WALL_UNITS * order)
        error_set(error,
                  "the elements at the walls have a mean y_plus of %.0f; thin them to about %d",
                  y_plus, 2 * order);
    return y_plus > MOST_WALL_UNITS * order;
}

bool doubts_blame(const Problem *problem, const double vector[], Error *error)
{
    return blame_shock(problem, vector, error) || blame_walls(problem, vector, error);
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

void doubts_review(Pool *pool, const Problem *problem, const double vector[], Dataset *dataset)
{
    const Case *setup = dataset->setup;
    dataset->warnings.solution = NULL;
    LOG_WARNINGS(pool, &dataset->warnings.solution, true);
    Error doubt;
    if (blame_shock(problem, vector, &doubt))
        report_warning("%s, or the solution rings there", doubt.message);
    if (blame_walls(problem, vector, &doubt))
        report_warning("%s, or the friction is not to be trusted", doubt.message);
    outlets_review(problem, vector);
    harmonics_review(setup, dataset->state);
    if (setup->physics.fluid.substance)
        warn_of_extrapolation(&setup->physics, dataset->state);
}
