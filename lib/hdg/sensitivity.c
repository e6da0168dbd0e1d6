/* The residual's terms, differentiated backwards with respect to the geometry. The physics enters
 * by complex steps, so nothing here knows a model. */
#include "hdg/sensitivity.h"

#include "base/vec3.h"
#include "hdg/gust_reverse.h"
#include "linear/dense.h"

#include <string.h>

/* The transpose of local_weigh: from the pulls of weighted results to those of the kernel's own,
 * and of the weights. */
static void pull_weights(ReverseSweep *reverse, int index, int count, const double out[],
                         const double weighted[], double seeds[])
{
    const Local *local = &reverse->local;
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
            reverse->geometry->weight[index] += unit * weighted[j] * out[j];
            continue;
        }
        for (int k = 0; k < dim; k++) {
            int entry = (index * dim + k) * dim + d;
            seeds[j] += unit * weighted[k * m + c] * geometry->metric[entry];
            reverse->geometry->metric[entry] += unit * weighted[k * m + c] * out[j];
        }
    }
}

/* `tests` are those of local_spread. */
static void pull_patch(ReverseSweep *reverse, int index, const double tests[])
{
    const Local *local = &reverse->local;
    const Physics *physics = local->physics;
    QuadratureBlock patch =
        problem_quadrature_block(local->problem, local->element, local->instant, index);
    RealPoint point = {0};
    int m = local->components, count = local_outputs(local, &patch),
        points = local->reference->points.count;
    for (int p = patch.first; p < patch.end; p++) {
        double out[MAX_KERNEL_OUTPUTS], weighted[MAX_KERNEL_OUTPUTS], seeds[MAX_KERNEL_OUTPUTS];
        for (int j = 0; j < count; j++) /* an inner side's equation is its flux */
            weighted[j] = tests[j * points + p] +
                          (index != VOLUME && !patch.boundary ? tests[(m + j) * points + p] : 0);
        RealPoint pull = {0};
        local_point(local, &patch, p, &point);
        patch.kernel.real(physics, &point, out);
        pull_weights(reverse, p, count, out, weighted, seeds);
        physics_reverse(physics, patch.kernel, &point,
                        MEMBER_GEOMETRY | (local->gradients ? MEMBER_GRADIENT : 0), count, seeds,
                        &pull);
        reverse_add_point(reverse, &patch, p, &pull);
    }
    if (physics->has_gust && index != VOLUME && !patch.boundary)
        gust_balance_side_reverse(reverse, &patch, &tests[m * points]);
}

/* The sum over the components of the state times a field with these modes, [points]. */
static double *times_state(Pool *pool, const Local *local, const double modes[])
{
    const Reference *r = local->reference;
    const double *field = reverse_tabulate(pool, r, r->basis.value, local->components, modes);
    double *product = NEW(pool, double, r->points.count);
    dense_contract(r->points.count, local->components, field, r->points.count, local->values,
                   r->points.count, product);
    return product;
}

/* Modes of the projection of values at the volume's points. */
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

/* The defect's term is the integral of -s a, where a is the adjoint times the state, and s is the
 * projected residual of u = 1: see geometry_gcl_source. So the projection of a tests that residual.
 * Sets the pull of the growth, [volume points]. */
static void pull_defect(ReverseSweep *reverse, const double adjoint[], double growth[])
{
    SCRATCH_POOL(scratch);
    const Local *local = &reverse->local;
    const Reference *r = local->reference;
    const Geometry *g = local->geometry;
    Geometry *pull = reverse->geometry;
    int dim = r->dim, volume = r->volume_points;
    double *defect = NEW(scratch, double, volume);
    problem_growth(local->problem, local->element, local->instant, growth);
    geometry_gcl_source(r, g, growth, defect);
    const double *a = times_state(scratch, local, adjoint), *modes = project(scratch, local, a);
    const double *test = reverse_tabulate(scratch, r, r->basis.value, 1, modes);
    for (int p = 0; p < volume; p++) {
        pull->weight[p] += defect[p] / g->weight[p] * (a[p] - test[p]);
        growth[p] = -test[p];
    }
    for (int k = 0; k < dim; k++) {
        const double *slope = reverse_tabulate(scratch, r, r->basis.slope[k], 1, modes);
        for (int p = 0; p < volume; p++)
            for (int d = 0; d < dim; d++) {
                pull->metric[(p * dim + k) * dim + d] -= slope[p] * g->grid_velocity[p][d];
                pull->grid_velocity[p][d] -= slope[p] * g->metric[(p * dim + k) * dim + d];
            }
    }
    for (int p = volume; p < r->points.count; p++) {
        pull->weight[p] += test[p] * vec3_dot(g->grid_velocity[p], g->normal[p - volume]);
        vec3_add(pull->normal[p - volume], test[p] * g->weight[p], g->grid_velocity[p]);
        vec3_add(pull->grid_velocity[p], test[p] * g->weight[p], g->normal[p - volume]);
    }
}

/* The modes of an element's interior at an instant, in a vector of the problem. */
static const double *interior_of(const Problem *problem, int element, int instant,
                                 const double vector[])
{
    return vector + (size_t)instant * problem->space->size +
           problem->space->pattern.interior_start[element];
}

/* D multiplies the weights twice: in the mass matrices, and in the growth of the defect. */
static void pull_time_terms(ReverseSweep *reverse, const double adjoint[], const double growths[])
{
    SCRATCH_POOL(scratch);
    const Local *local = &reverse->local;
    const TimeGrid *time_grid = problem_time_grid(local->problem, local->element);
    int width = local->components * local->reference->modes,
        volume = local->reference->volume_points;
    double *mixed = NEW(scratch, double, width);
    for (int k = time_grid->fixed_count; k < time_grid->count; k++) {
        double rate = time_grid->derivative[k * time_grid->count + local->instant];
        const double *modes = interior_of(local->problem, local->element, k, adjoint);
        for (int i = 0; i < width; i++)
            mixed[i] += rate * modes[i];
        for (int p = 0; p < volume; p++)
            reverse->geometry->weight[p] += rate * growths[k * volume + p];
    }
    const double *product = times_state(scratch, local, mixed);
    for (int p = 0; p < volume; p++)
        reverse->geometry->weight[p] += product[p];
}

static void pull_element(ReverseSweep *reverse, int element, const double state[],
                         const double adjoint[], const AdjointVariables *sums)
{
    SCRATCH_POOL(scratch);
    const Problem *problem = reverse->local.problem;
    const Reference *r = problem->space->cells[element].reference;
    int instants = problem_time_grid(problem, element)->count;
    double *growths = NEW(scratch, double, (instants * r->volume_points));
    double *tests = NEW(scratch, double, (MAX_KERNEL_OUTPUTS * r->points.count));
    for (int n = problem->time_grid->fixed_count; n < instants; n++) {
        reverse_open(reverse, element, n, state);
        local_spread(&reverse->pulls, adjoint, tests);
        for (int index = 0; index <= r->side_count; index++)
            pull_patch(reverse, index, tests);
        if (reverse->local.frame->gcl_source)
            pull_defect(reverse, interior_of(problem, element, n, adjoint),
                        &growths[n * r->volume_points]);
        reverse_collect(reverse);
        reverse_close(reverse, sums);
    }
    if (instants == 1)
        return;
    for (int n = 0; n < instants; n++) {
        reverse_open(reverse, element, n, state);
        pull_time_terms(reverse, adjoint, growths);
        reverse_close_geometry(reverse, sums);
    }
}

void problem_geometry_adjoint(const Problem *problem, const double state[], const double adjoint[],
                              const AdjointVariables *sums)
{
    SCRATCH_POOL(scratch);
    if (problem->interfaces) { /* links feel the mesh only through the fluxes that they take */
        double *seeds = pool_copy(scratch, adjoint, problem->size, sizeof *adjoint);
        problem->coupling->add_flux_transposed(problem->interfaces, adjoint, seeds);
        adjoint = seeds;
    }
    AdjointVariables of_mesh = {.placements = sums->placements, .distances = sums->distances};
#pragma omp parallel
    {
        SCRATCH_POOL(own);
        ReverseSweep reverse =
            reverse_new(own, problem, physics_gradients(problem->space->physics));
#pragma omp for schedule(dynamic, 4)
        for (int e = 0; e < problem->space->cell_count; e++)
            pull_element(&reverse, e, state, adjoint, &of_mesh);
    }
}

/* The transpose of transfer_formulas on one element. `tests` are the seed's values: inside over the
 * mass matrix, and on the sides those of its traces. */
static Status pull_projection(ReverseSweep *reverse, const double inside[], const double sides[],
                              Error *error)
{
    const Local *local = &reverse->local;
    const Space *space = local->space;
    const Physics *physics = space->physics;
    const Reference *r = local->reference;
    const Geometry *geometry = local->geometry;
    for (int p = 0, points = r->points.count; p < points; p++) {
        RealPoint point = {0}, pull = {0};
        double out[MAX_KERNEL_OUTPUTS], seeds[MAX_COMPONENTS];
        problem_locate(local->problem, local->element, 0, geometry->position[p], &point);
        TRY(problem_evaluate(local->problem, local->element, &space->setup->initial, &point,
                             error));
        physics->equations->state.real(physics, &point, out);
        for (int c = 0, at = p; c < space->components; c++, at += points) {
            bool is_inside = p < r->volume_points;
            seeds[c] =
                (is_inside ? inside[at] * geometry->weight[p] : sides[at] * r->points.weights[p]) /
                physics->scale[c];
            if (is_inside)
                reverse->geometry->weight[p] +=
                    inside[at] * (out[c] / physics->scale[c] - local->values[at]);
        }
        physics_reverse(physics, physics->equations->state, &point, MEMBER_GEOMETRY,
                        space->components, seeds, &pull);
        reverse_add_prescribed(reverse, &space->setup->initial, p, &pull);
    }
    return STATUS_OK;
}

/* A trace is set by the last element that has it, so that one takes its seed. */
Status problem_initial_condition_adjoint(const Problem *problem, const double state[],
                                         const double seed[], const AdjointVariables *sums,
                                         Error *error)
{
    SCRATCH_POOL(pool);
    const Space *space = problem->space;
    const Pattern *pattern = &space->pattern;
    double *left = pool_copy(pool, seed, (size_t)space->size, sizeof *seed);
    halo_clear_copies(pattern, 1, left);
    ReverseSweep reverse = reverse_new(pool, problem, 0);
    Local tests = local_new(pool, problem, 0);
    for (int e = space->cell_count - 1, m = space->components; e >= 0; e--) {
        reverse_open(&reverse, e, 0, state);
        local_select(&tests, e, 0);
        const Reference *r = tests.reference;
        geometry_solve_mass(tests.geometry, r->modes, m, &left[pattern->interior_start[e]]);
        local_interpolate(&tests, left);
        double *sides = &tests.values[m * r->points.count];
        for (int s = r->side_count - 1; s >= 0; s--) {
            const int *block = &pattern->block_start[tests.cell->sides[s].trace];
            memset(&left[block[0]], 0, sizeof *left * (block[1] - block[0]));
            for (int later = s + 1; later < r->side_count; later++)
                if (tests.cell->sides[later].trace == tests.cell->sides[s].trace)
                    for (int c = 0; c < m; c++)
                        memset(&sides[c * r->points.count + r->sides[s].first_point], 0,
                               sizeof *sides * r->sides[s].points);
        }
        TRY(pull_projection(&reverse, tests.values, sides, error));
        reverse_close_geometry(&reverse, sums);
    }
    return STATUS_OK;
}
