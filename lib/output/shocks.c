/* The shock sensor, evaluated at every quadrature point of a solution. */
#include "output/shocks.h"

#include "base/vec3.h"
#include "hdg/local.h"
#include "hdg/mesh_data.h"
#include "physics/kernels/kernels.h"

#include <math.h>

/* The sensor's thresholds for a standing shock and for a travelling one. */
static const double WEAK = 0.05, STRONG = 0.2;

/* The extremes over an element's points. Speeds are relative to the mesh. */
typedef struct {
    double sensor, mach, speed_squared; /* the largest of each */
    double min_density, min_pressure, max_pressure;
} Compression;

/* A shock that stands in the mesh has supersonic flow ahead of it. One that travels through the
 * mesh is supersonic only in its own frame. Its jump in pressure is that of a sound wave, density
 * times sound speed times velocity, where a subsonic flow could give no more than density times
 * velocity squared. */
static bool is_shock(Compression c, bool can_travel)
{
    if (c.mach > 1)
        return c.sensor > WEAK;
    return can_travel && c.sensor > STRONG &&
           c.max_pressure - c.min_pressure > c.min_density * c.speed_squared;
}

static Compression compression_in(const Local *local)
{
    const Problem *problem = local->problem;
    const Physics *physics = problem->space->physics;
    const Reference *r = local->reference;
    QuadratureBlock block =
        problem_quadrature_block(problem, local->element, local->instant, VOLUME);
    double nodes[MAX_ELEMENT_NODES][3];
    Compression c = {.min_density = INFINITY, .min_pressure = INFINITY};
    problem_element_nodes(local->problem, local->element, local->instant, nodes);
    for (int p = block.first; p < block.end; p++) {
        RealPoint point = {0};
        double out[MAX_KERNEL_OUTPUTS], velocity[3] = {0};
        Mapping map = basis_map(&r->geometry, p, nodes);
        local_point(local, &block, p, &point);
        mesh_data_set(problem, local->element, local->instant, &map,
                      PRESCRIBED_BIT(PRESCRIBED_METRIC_TENSOR), point.prescribed);
        flow_shock_real(physics, &point, out);
        StaticState state = physics_static_state(physics, point.state);
        for (int d = 0; d < physics->dim; d++)
            velocity[d] = point.state[1 + d] / state.density - point.grid_velocity[d];
        c.sensor = fmax(c.sensor, out[SHOCK_SENSOR]);
        c.mach = fmax(c.mach, out[SHOCK_MACH]);
        c.speed_squared = fmax(c.speed_squared, vec3_dot(velocity, velocity));
        c.min_density = fmin(c.min_density, state.density);
        c.min_pressure = fmin(c.min_pressure, state.pressure);
        c.max_pressure = fmax(c.max_pressure, state.pressure);
    }
    return c;
}

ElementLocation problem_find_shock(const Problem *problem, const double vector[], bool can_travel)
{
    SCRATCH_POOL(scratch);
    const Physics *physics = problem->space->physics;
    Local local = local_new(scratch, problem, physics->dim);
    ElementLocation found = {NONE, 0};
    double strongest = 0;
    if (!physics->equations->is_flow)
        return found;
    for (int e = 0; e < problem->space->cell_count; e++)
        for (int n = 0; n < problem_time_grid(problem, e)->count; n++) {
            local_select(&local, e, n);
            local_interpolate(&local, vector);
            Compression c = compression_in(&local);
            double strength = is_shock(c, can_travel) ? c.sensor : 0;
            found = strength > strongest ? (ElementLocation){local.cell->element, n} : found;
            strongest = fmax(strongest, strength);
        }
    return problem_agree_on(problem, found, strongest);
}

double problem_peak_mach(const Problem *problem, const double vector[])
{
    SCRATCH_POOL(scratch);
    const Physics *physics = problem->space->physics;
    Local local = local_new(scratch, problem, physics->dim);
    double peak = 0;
    if (!physics->equations->is_flow)
        return 0;
    for (int e = 0; e < problem->space->cell_count; e++) {
        local_select(&local, e, 0);
        local_interpolate(&local, vector);
        peak = fmax(peak, compression_in(&local).mach);
    }
    return comm_max(space_comm(problem->space), peak);
}
