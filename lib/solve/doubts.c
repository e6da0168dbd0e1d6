/* Shocks without capturing, and boundary layers without a sublayer. */
#include "solve/doubts.h"

#include "base/report.h"
#include "hdg/quantity.h"
#include "hdg/shocks.h"
#include "physics/kernels/kernels.h"

/* Of the walls' mean y+, for each order of the polynomials. */
static const double MOST_WALL_UNITS = 8;

static bool blame_shock(const Newton *newton, Error *error)
{
    const Space *space = newton->problem->space;
    int element = space->physics->captures_shocks
                      ? NONE
                      : problem_find_shock(newton->problem, newton->state).element;
    if (element != NONE)
        error_set(error, "the flow has a shock near %s; set shock_capturing = on in [flow]",
                  mesh_element_position(space->setup->mesh, element).text);
    return element != NONE;
}

static double mean_y_plus(const Newton *newton)
{
    SCRATCH_POOL(scratch);
    const Space *space = newton->problem->space;
    Group walls = case_gripping_faces(scratch, space->setup, NONE);
    Local local = local_new(scratch, newton->problem, space->physics->dim);
    double sum = 0, area = 0;
    for (int k = 0; k < walls.count; k++) {
        if (!space_has_face(space, walls.members[k]))
            continue;
        Patch patch = local_select_face(&local, walls.members[k], 0, newton->state);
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

static bool blame_walls(const Newton *newton, Error *error)
{
    const Space *space = newton->problem->space;
    int order = space->setup->order;
    double y_plus = space->physics->model->turbulence.count ? mean_y_plus(newton) : 0;
    if (y_plus > MOST_WALL_UNITS * order)
        error_set(error,
                  "the elements at the walls have a mean y_plus of %.0f; thin them to about %d",
                  y_plus, 2 * order);
    return y_plus > MOST_WALL_UNITS * order;
}

bool doubts_blame(const Newton *newton, Error *error)
{
    return blame_shock(newton, error) || blame_walls(newton, error);
}

void doubts_warn(const Newton *newton)
{
    Error doubt;
    if (blame_shock(newton, &doubt))
        report_warning("%s, or the solution rings there", doubt.message);
    if (blame_walls(newton, &doubt))
        report_warning("%s, or the friction is not to be trusted", doubt.message);
}
