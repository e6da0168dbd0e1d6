/* Reverse mode of each term of the residual, with respect to the geometry. The physics is
 * differentiated by complex steps, so nothing here knows a model. */
#include "hdg/geometry_adjoint.h"

#include "base/vec3.h"
#include "hdg/gust_reverse.h"
#include "linear/dense.h"

#include <string.h>

/* Reverse mode of local_apply_weights. From the adjoints of the weighted results, it sets `seeds`,
 * the adjoints of the kernel's results `out`, and adds to those of the weights and metric terms. */
static void weights_reverse(ReverseSweep *sweep, int index, int count, const double out[],
                            const double weighted[], double seeds[])
{
    const Local *local = &sweep->local;
    const Geometry *geometry = local->geometry;
    const double *scale = local->physics->scale;
    int m = local->components, dim = local->reference->dim;
    bool inside = index < local->reference->volume_points;
    for (int j = 0; j < count; j++) {
        int d = j / m, c = j % m;
        double unit = (inside ? -1 : 1) / scale[c];
        seeds[j] = 0;
        if (!inside || d == dim) {
            seeds[j] = unit * weighted[j] * geometry->weight[index];
            sweep->geometry_adjoint->weight[index] += unit * weighted[j] * out[j];
            continue;
        }
        for (int k = 0; k < dim; k++) {
            int entry = (index * dim + k) * dim + d;
            seeds[j] += unit * weighted[k * m + c] * geometry->metric[entry];
            sweep->geometry_adjoint->metric[entry] += unit * weighted[k * m + c] * out[j];
        }
    }
}

/* `tests` come from local_integrate_transposed. */
static void block_reverse(ReverseSweep *sweep, int index, const double tests[])
{
    const Local *local = &sweep->local;
    const Physics *physics = local->physics;
    QuadratureBlock block =
        problem_quadrature_block(local->problem, local->element, local->instant, index);
    RealPoint point = {0};
    int m = local->components;
    int count = local_outputs(local, &block);
    int points = local->reference->points.count;
    for (int p = block.first; p < block.end; p++) {
        double out[MAX_KERNEL_OUTPUTS], weighted[MAX_KERNEL_OUTPUTS], seeds[MAX_KERNEL_OUTPUTS];
        for (int j = 0; j < count; j++) /* on an interior side, the trace equation is the flux */
            weighted[j] = tests[j * points + p] +
                          (index != VOLUME && !block.boundary ? tests[(m + j) * points + p] : 0);
        RealPoint point_adjoint = {0};
        local_point(local, &block, p, &point);
        block.kernel.real(physics, &point, out);
        weights_reverse(sweep, p, count, out, weighted, seeds);
        physics_reverse(physics, block.kernel, &point,
                        MEMBER_GEOMETRY | (local->gradients ? MEMBER_GRADIENT : 0), count, seeds,
                        &point_adjoint);
        reverse_add_point(sweep, &block, p, &point_adjoint);
    }
    if (physics->has_gust && index != VOLUME && !block.boundary)
        gust_remove_side_flux_reverse(sweep, &block, &tests[m * points]);
}

/* The sum over the components of the state times a field with these modes, [points]. */
static double *times_state(Pool *pool, const Local *local, const double modes[])
{
    const Reference *r = local->reference;
    const double *field = evaluate_modes(pool, r, r->basis.value, local->components, modes);
    double *product = NEW(pool, double, r->points.count);
    dense_contract(r->points.count, local->components, field, r->points.count, local->values,
                   r->points.count, product);
    return product;
}

/* The modes of the L2 projection of values at the volume's points. */
static double *project(Pool *pool, const Local *local, const double values[])
{
    const Reference *r = local->reference;
    double *weighted = NEW(pool, double, r->volume_points), *modes = NEW(pool, double, r->modes);
    dense_contract(r->volume_points, 1, values, 0, local->geometry->weight, 0, weighted);
    dense_product(1, r->modes, r->volume_points, by_rows(weighted, 0), reference_values(r),
                  r->modes, modes, 0);
    geometry_solve_mass(local->geometry, r->modes, 1, modes);
    return modes;
}

/* The GCL source contributes the integral of -s a, where a is the adjoint times the state, and s is
 * the projected residual of u = 1: see geometry_gcl_source. So the projection of a is the test
 * function for that residual. On return, `weight_rate` holds the adjoint of the weights' rate,
 * [volume points]. */
static void gcl_source_reverse(ReverseSweep *sweep, const double adjoint[], double weight_rate[])
{
    SCRATCH_POOL(scratch);
    const Local *local = &sweep->local;
    const Reference *r = local->reference;
    const Geometry *g = local->geometry;
    Geometry *g_adjoint = sweep->geometry_adjoint;
    int dim = r->dim, volume = r->volume_points;
    double *gcl_weights = NEW(scratch, double, volume);
    problem_weight_rates(local->problem, local->element, local->instant, weight_rate);
    geometry_gcl_source(r, g, weight_rate, gcl_weights);
    const double *a = times_state(scratch, local, adjoint), *modes = project(scratch, local, a);
    const double *test = evaluate_modes(scratch, r, r->basis.value, 1, modes);
    for (int p = 0; p < volume; p++) {
        g_adjoint->weight[p] += gcl_weights[p] / g->weight[p] * (a[p] - test[p]);
        weight_rate[p] = -test[p];
    }
    for (int k = 0; k < dim; k++) {
        const double *derivative = evaluate_modes(scratch, r, r->basis.derivative[k], 1, modes);
        for (int p = 0; p < volume; p++)
            for (int d = 0; d < dim; d++) {
                g_adjoint->metric[(p * dim + k) * dim + d] -=
                    derivative[p] * g->grid_velocity[p][d];
                g_adjoint->grid_velocity[p][d] -=
                    derivative[p] * g->metric[(p * dim + k) * dim + d];
            }
    }
    for (int p = volume; p < r->points.count; p++) {
        g_adjoint->weight[p] += test[p] * vec3_dot(g->grid_velocity[p], g->normal[p - volume]);
        vec3_add(g_adjoint->normal[p - volume], test[p] * g->weight[p], g->grid_velocity[p]);
        vec3_add(g_adjoint->grid_velocity[p], test[p] * g->weight[p], g->normal[p - volume]);
    }
}

/* The modes of an element at an instant, in a vector of the problem. */
static const double *interior_of(const Problem *problem, int element, int instant,
                                 const double vector[])
{
    return vector + (size_t)instant * problem->space->size +
           problem->space->pattern.interior_start[element];
}

/* D multiplies the quadrature weights twice: in the mass matrices, and in the GCL source.
 * `weight_rates` are the adjoints that gcl_source_reverse has set at all instants. */
static void time_terms_reverse(ReverseSweep *sweep, const double adjoint[],
                               const double weight_rates[])
{
    SCRATCH_POOL(scratch);
    const Local *local = &sweep->local;
    const TimeGrid *time_grid = problem_time_grid(local->problem, local->element);
    int width = local->components * local->reference->modes;
    int volume = local->reference->volume_points;
    double *mixed = NEW(scratch, double, width);
    for (int k = time_grid->fixed_count; k < time_grid->count; k++) {
        double rate = time_grid->derivative[k * time_grid->count + local->instant];
        const double *modes = interior_of(local->problem, local->element, k, adjoint);
        for (int i = 0; i < width; i++)
            mixed[i] += rate * modes[i];
        for (int p = 0; p < volume; p++)
            sweep->geometry_adjoint->weight[p] += rate * weight_rates[k * volume + p];
    }
    const double *product = times_state(scratch, local, mixed);
    for (int p = 0; p < volume; p++)
        sweep->geometry_adjoint->weight[p] += product[p];
}

static void element_reverse(ReverseSweep *sweep, int element, const double state[],
                            const double adjoint[], const AdjointVariables *sums)
{
    SCRATCH_POOL(scratch);
    const Problem *problem = sweep->local.problem;
    const Reference *r = problem->space->cells[element].reference;
    int instants = problem_time_grid(problem, element)->count;
    double *weight_rates = NEW(scratch, double, (instants * r->volume_points));
    double *tests = NEW(scratch, double, (MAX_KERNEL_OUTPUTS * r->points.count));
    for (int n = problem->time_grid->fixed_count; n < instants; n++) {
        reverse_begin(sweep, element, n, state);
        local_integrate_transposed(&sweep->adjoints, adjoint, tests);
        for (int index = 0; index <= r->side_count; index++)
            block_reverse(sweep, index, tests);
        if (sweep->local.data->gcl_source)
            gcl_source_reverse(sweep, interior_of(problem, element, n, adjoint),
                               &weight_rates[n * r->volume_points]);
        reverse_to_modes(sweep);
        reverse_finish(sweep, sums);
    }
    if (instants == 1)
        return;
    for (int n = 0; n < instants; n++) {
        reverse_begin(sweep, element, n, state);
        time_terms_reverse(sweep, adjoint, weight_rates);
        reverse_finish_geometry(sweep, sums);
    }
}

void problem_geometry_adjoint(const Problem *problem, const double state[], const double adjoint[],
                              const AdjointVariables *sums)
{
    SCRATCH_POOL(scratch);
    if (problem->interfaces) { /* coupling terms feel the mesh only through fluxes */
        double *seeds = pool_copy(scratch, adjoint, problem->size, sizeof *adjoint);
        problem->coupling->add_flux_transposed(problem->interfaces, adjoint, seeds);
        adjoint = seeds;
    }
    AdjointVariables mesh_sums = {.placements = sums->placements, .distances = sums->distances};
#pragma omp parallel
    {
        SCRATCH_POOL(own);
        ReverseSweep sweep =
            reverse_new(own, problem, physics_gradient_count(problem->space->physics));
#pragma omp for schedule(dynamic, 4)
        for (int e = 0; e < problem->space->cell_count; e++)
            element_reverse(&sweep, e, state, adjoint, &mesh_sums);
    }
}

/* Reverse mode of project_prescribed_state on one element. `inside` holds the values of M^-1 times
 * the seed, and `sides` the values of the seed's traces. */
static Status projection_reverse(ReverseSweep *sweep, const double inside[], const double sides[],
                                 Error *error)
{
    const Local *local = &sweep->local;
    const Space *space = local->space;
    const Physics *physics = space->physics;
    const Reference *r = local->reference;
    const Geometry *geometry = local->geometry;
    for (int p = 0, points = r->points.count; p < points; p++) {
        RealPoint point = {0}, point_adjoint = {0};
        double out[MAX_KERNEL_OUTPUTS], seeds[MAX_COMPONENTS];
        problem_locate(local->problem, local->element, 0, geometry->position[p], &point);
        TRY(problem_evaluate(local->problem, local->element, &space->setup->initial, &point,
                             error));
        physics->equations->prescribed_state.real(physics, &point, out);
        for (int c = 0, at = p; c < space->components; c++, at += points) {
            bool is_inside = p < r->volume_points;
            seeds[c] =
                (is_inside ? inside[at] * geometry->weight[p] : sides[at] * r->points.weights[p]) /
                physics->scale[c];
            if (is_inside)
                sweep->geometry_adjoint->weight[p] +=
                    inside[at] * (out[c] / physics->scale[c] - local->values[at]);
        }
        physics_reverse(physics, physics->equations->prescribed_state, &point, MEMBER_GEOMETRY,
                        space->components, seeds, &point_adjoint);
        reverse_add_prescribed(sweep, &space->setup->initial, p, &point_adjoint);
    }
    return STATUS_OK;
}

/* The projection sets a trace from the last element that has it, so that element takes the trace's
 * seed. */
Status problem_initial_condition_adjoint(const Problem *problem, const double state[],
                                         const double seed[], const AdjointVariables *sums,
                                         Error *error)
{
    SCRATCH_POOL(pool);
    const Space *space = problem->space;
    const Pattern *pattern = &space->pattern;
    double *remaining = pool_copy(pool, seed, (size_t)space->size, sizeof *seed);
    halo_clear_copies(pattern, 1, remaining);
    ReverseSweep sweep = reverse_new(pool, problem, 0);
    Local tests = local_new(pool, problem, 0);
    for (int e = space->cell_count - 1, m = space->components; e >= 0; e--) {
        reverse_begin(&sweep, e, 0, state);
        local_select(&tests, e, 0);
        const Reference *r = tests.reference;
        geometry_solve_mass(tests.geometry, r->modes, m, &remaining[pattern->interior_start[e]]);
        local_interpolate(&tests, remaining);
        double *sides = &tests.values[m * r->points.count];
        for (int s = r->side_count - 1; s >= 0; s--) {
            const int *range = &pattern->block_start[tests.cell->sides[s].trace];
            memset(&remaining[range[0]], 0, sizeof *remaining * (range[1] - range[0]));
            for (int later = s + 1; later < r->side_count; later++)
                if (tests.cell->sides[later].trace == tests.cell->sides[s].trace)
                    for (int c = 0; c < m; c++)
                        memset(&sides[c * r->points.count + r->sides[s].first_point], 0,
                               sizeof *sides * r->sides[s].points);
        }
        TRY(projection_reverse(&sweep, tests.values, sides, error));
        reverse_finish_geometry(&sweep, sums);
    }
    return STATUS_OK;
}
