/* An outlet cannot impose its pressure where the flow leaves at the speed of sound or faster. */
#include "driver/outlet_check.h"

#include "base/report.h"
#include "base/vec3.h"
#include "hdg/local.h"
#include "model/rows.h"
#include "output/integrals.h"
#include "physics/kernels/kernels.h"

#include <math.h>

static const double MAX_DEVIATION = 0.01; /* a fraction of the prescribed pressure */
static const double NEARLY_SONIC =
    0.95; /* the normal Mach number above which an outlet imposes nothing */

enum { SUM_AREA, SUM_SONIC_AREA, SUM_PRESSURE, SUM_PRESCRIBED, SUM_COUNT };

typedef struct {
    double sums[SUM_COUNT]; /* integrals over the outlet, at all instants */
    double lowest, highest; /* pressure */
} OutletFlow;

static void add_point(OutletFlow *flow, const Physics *physics, const RealPoint *point, double area)
{
    RealPoint on_trace = point_on_trace(point);
    double fields[MAX_KERNEL_OUTPUTS];
    flow_fields_real(physics, &on_trace, fields);
    const double *velocity = &fields[FIELD_VELOCITY];
    double normal_velocity =
        vec3_dot(velocity, point->normal) - vec3_dot(point->grid_velocity, point->normal);
    double speed = sqrt(vec3_dot(velocity, velocity));
    flow->sums[SUM_AREA] += area;
    flow->sums[SUM_SONIC_AREA] +=
        normal_velocity * fields[FIELD_MACH] > NEARLY_SONIC * speed ? area : 0;
    flow->sums[SUM_PRESSURE] += area * fields[FIELD_PRESSURE];
    flow->sums[SUM_PRESCRIBED] += area * point->prescribed[PRESCRIBED_PRESSURE];
    flow->lowest = fmin(flow->lowest, fields[FIELD_PRESSURE]);
    flow->highest = fmax(flow->highest, fields[FIELD_PRESSURE]);
}

static OutletFlow measure_outlet(const Problem *problem, const double vector[], const Group *faces)
{
    SCRATCH_POOL(scratch);
    const Space *space = problem->space;
    Local local = local_new(scratch, problem, physics_gradient_count(space->physics));
    OutletFlow flow = {.lowest = INFINITY};
    for (const int *face = faces->members; face < faces->members + faces->count; face++) {
        int instants =
            time_grid_part(problem->time_grid, case_face_row(space->setup, *face))->count;
        if (!space_has_face(space, *face))
            continue;
        for (int n = 0; n < instants; n++) {
            QuadratureBlock block = local_select_face(&local, *face, n, vector);
            for (int p = block.first; p < block.end; p++) {
                RealPoint point = {0};
                local_point(&local, &block, p, &point);
                add_point(&flow, space->physics, &point, local.data->geometry->weight[p]);
            }
        }
    }
    comm_allreduce(space_comm(space), REDUCE_SUM, SUM_COUNT, flow.sums);
    flow.lowest = comm_min(space_comm(space), flow.lowest);
    flow.highest = comm_max(space_comm(space), flow.highest);
    return flow;
}

static void check_outlet(const Problem *problem, const double vector[], const Boundary *outlet)
{
    OutletFlow flow = measure_outlet(problem, vector, outlet->group);
    double prescribed = flow.sums[SUM_PRESCRIBED] / flow.sums[SUM_AREA];
    double mean = flow.sums[SUM_PRESSURE] / flow.sums[SUM_AREA];
    /* In radial equilibrium the prescribed pressure may be that at one radius. */
    bool is_local = outlet->radial_equilibrium != EQUILIBRIUM_OFF &&
                    outlet->radial_equilibrium != EQUILIBRIUM_MEAN;
    double nearest = is_local ? fmin(fmax(prescribed, flow.lowest), flow.highest) : mean;
    if (flow.sums[SUM_SONIC_AREA] > 0 && fabs(nearest - prescribed) > MAX_DEVIATION * prescribed)
        report_warning("the outlet '%s' has a mean pressure of %.6g, not the %.6g that it was "
                       "given, since the flow through %.0f%% of it is sonic or supersonic; the "
                       "results are those of the pressure that it has",
                       outlet->group->name, mean, prescribed,
                       ceil(100 * flow.sums[SUM_SONIC_AREA] / flow.sums[SUM_AREA] - 1e-6));
}

void check_outlet_pressures(const Problem *problem, const double vector[])
{
    const Case *setup = problem->space->setup;
    for (const Boundary *b = setup->boundaries; b < setup->boundaries + setup->boundary_count; b++)
        if (b->type->open_boundary == OPEN_BOUNDARY_OUTLET &&
            b->description->prescribed.slots[PRESCRIBED_PRESSURE])
            check_outlet(problem, vector, b);
}
