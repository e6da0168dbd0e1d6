/* Evaluating a prescribed state at the quadrature points, and solving for its modes. */
#include "hdg/projection.h"

#include "hdg/local.h"
#include "hdg/mesh_data.h"
#include "linear/dense.h"

#include <string.h>

/* What the projected state is made from. */
typedef struct {
    const PrescribedData *prescribed_data;
    bool adds_layers;    /* whether boundary layers are added */
    const double *outer; /* if not null, the outer flow */
} StateSource;

/* The state at a point of the volume, or the trace at a point of a side. */
static void point_state(const Local *local, int p, double state[])
{
    const Reference *r = local->reference;
    int m = local->components, first = p < r->volume_points ? 0 : m;
    for (int c = 0; c < m; c++)
        state[c] = local->physics->scale[c] * local->values[(first + c) * r->points.count + p];
}

/* Sets the scaled state times a quadrature weight, [components][points]. The weight is the
 * element's own in the volume. On the sides it is the reference element's, for which the trace
 * modes are orthonormal. */
static Status sample_formulas(const Problem *problem, StateSource from, int element, int instant,
                              double values[], Error *error)
{
    const Physics *physics = problem->space->physics;
    const Reference *r = problem->space->cells[element].reference;
    const Geometry *geometry = problem_element_instant(problem, element, instant)->geometry;
    RealPoint point = {0};
    SCRATCH_POOL(scratch);
    Local local = {0};
    if (from.outer) {
        local = local_new(scratch, problem, 0);
        local_select(&local, element, instant);
        local_interpolate(&local, from.outer);
    }
    for (int p = 0; p < r->points.count; p++) {
        double state[MAX_KERNEL_OUTPUTS];
        problem_locate(problem, element, instant, geometry->position[p], &point);
        TRY(problem_evaluate(problem, element, from.prescribed_data, &point, error));
        memcpy(point.grid_velocity, geometry->grid_velocity[p], sizeof point.grid_velocity);
        if (from.outer)
            point_state(&local, p, point.state);
        if (from.adds_layers)
            wall_distance_for_guess(problem, element, instant, geometry->position[p], &point);
        Kernel kernel = from.adds_layers ? physics->equations->boundary_layer_profile
                                         : physics->equations->prescribed_state;
        kernel.real(physics, &point, state);
        if (isnan(state[0]) && fluid_has_failed(&physics->fluid)) {
            fluid_explain_failure(&physics->fluid, error);
            return FAIL_AT(error, "[initial] at %s",
                           text_position(physics->dim, point.position).text);
        }
        for (int c = 0; c < physics->components; c++)
            values[c * r->points.count + p] =
                state[c] / physics->scale[c] *
                (p < r->volume_points ? geometry->weight[p] : r->points.weights[p]);
    }
    return STATUS_OK;
}

static Status project_on_cells(const Problem *problem, StateSource from, int instant,
                               double vector[], Error *error)
{
    const Space *space = problem->space;
    double *x = vector + (size_t)instant * space->size;
    fluid_clear_failure();
    for (int e = 0, m = space->components; e < space->cell_count; e++) {
        SCRATCH_POOL(scratch);
        const Cell *cell = &space->cells[e];
        const Reference *r = cell->reference;
        int points = r->points.count;
        double *values = NEW(scratch, double, (m * points));
        double *interior = x + space->pattern.interior_start[e];
        TRY(sample_formulas(problem, from, e, instant, values, error));
        dense_product(m, r->modes, r->volume_points, by_rows(values, points), reference_values(r),
                      r->modes, interior, r->modes);
        geometry_solve_mass(problem_element_instant(problem, e, instant)->geometry, r->modes, m,
                            interior);
        for (int s = 0; s < r->side_count; s++) {
            const ReferenceSide *side = &r->sides[s];
            double *trace = x + space->pattern.block_start[cell->sides[s].trace];
            dense_product(m, side->modes, side->points, by_rows(values + side->first_point, points),
                          side->trace_test[cell->sides[s].symmetry], side->modes, trace,
                          side->modes);
            trace_rotation_apply(cell->sides[s].rotation, true, trace + side->modes,
                                 (Strides){(size_t)side->modes, 1});
        }
    }
    return STATUS_OK;
}

static Status project_formulas(const Problem *problem, StateSource from, int instant,
                               double vector[], Error *error)
{
    const Space *space = problem->space;
    TRY(comm_agree(space_comm(space), project_on_cells(problem, from, instant, vector, error),
                   error));
    halo_clear_copies(&space->pattern, 1, vector + (size_t)instant * space->size);
    halo_exchange(&space->pattern, REDUCE_SUM, 1, vector + (size_t)instant * space->size);
    return STATUS_OK;
}

Status project_prescribed_state(const Problem *problem, const PrescribedData *prescribed_data,
                                int instant, double vector[], Error *error)
{
    return project_formulas(problem, (StateSource){.prescribed_data = prescribed_data}, instant,
                            vector, error);
}

Status project_initial_condition(const Problem *problem, int instant, double vector[], Error *error)
{
    const Case *setup = problem->space->setup;
    bool adds_layers = setup->physics.equations->boundary_layer_profile.real &&
                       instant >= problem->time_grid->fixed_count &&
                       prescribed_is_uniform(&setup->initial);
    return project_formulas(problem, (StateSource){&setup->initial, adds_layers, NULL}, instant,
                            vector, error);
}

Status project_boundary_layers(const Problem *problem, double vector[], Error *error)
{
    SCRATCH_POOL(scratch);
    StateSource from = {&problem->space->setup->initial, true,
                        pool_copy(scratch, vector, problem->size, sizeof *vector)};
    for (int n = problem->time_grid->fixed_count; n < problem->time_grid->count; n++)
        TRY(project_formulas(problem, from, n, vector, error));
    return STATUS_OK;
}
