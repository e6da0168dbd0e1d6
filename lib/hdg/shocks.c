/* The sensor of shock capturing, at every point of a solution. */
#include "hdg/shocks.h"

#include "hdg/measures.h"
#include "physics/kernels/kernels.h"

#include <math.h>

static const double WEAK = 0.05, STRONG = 0.2;

static double strength_in(const Local *local)
{
    const Problem *problem = local->problem;
    const Reference *r = local->reference;
    Patch patch = problem_patch(problem, local->element, local->instant, VOLUME);
    double nodes[MAX_ELEMENT_NODES][3], sensor = 0, mach = 0;
    mesh_gather(problem->space->setup->mesh, local->cell->element,
                problem->placements[local->instant].positions, nodes);
    for (int p = patch.first; p < patch.end; p++) {
        RealPoint point = {0};
        double out[MAX_KERNEL_OUTPUTS];
        Mapping map = basis_map(&r->geometry, p, nodes);
        local_point(local, &patch, p, &point);
        measures_take(problem, local->element, local->instant, &map, GIVEN_BIT(GIVEN_EXTENT),
                      point.given);
        flow_shock_real(problem->space->physics, &point, out);
        sensor = fmax(sensor, out[SHOCK_SENSOR]);
        mach = fmax(mach, out[SHOCK_MACH]);
    }
    return sensor > (mach > 1 ? WEAK : STRONG) ? sensor : 0;
}

Location problem_find_shock(const Problem *problem, const double vector[])
{
    SCRATCH_POOL(scratch);
    const Physics *physics = problem->space->physics;
    Local local = local_new(scratch, problem, physics->dim);
    Location found = {NONE, 0};
    double strongest = 0;
    for (int e = 0; e < problem->space->cell_count && physics->model->is_flow; e++)
        for (int n = 0; n < problem_timeline(problem, e)->count; n++) {
            local_select(&local, e, n);
            local_interpolate(&local, vector);
            double strength = strength_in(&local);
            found = strength > strongest ? (Location){local.cell->element, n} : found;
            strongest = fmax(strongest, strength);
        }
    return problem_agree_on(problem, found, strongest);
}
