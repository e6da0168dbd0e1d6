/* From the pulls of an element's points to those of its unknowns and nodes. */
#include "hdg/reverse.h"

#include "base/vec3.h"
#include "hdg/gust.h"
#include "hdg/mesh_data.h"
#include "linear/dense.h"
#include "model/rows.h"

#include <string.h>

static size_t first_distance(const Space *space, int element, int instant)
{
    return ((size_t)instant * space->cell_count + element) * problem_most_points(space);
}

AdjointVariables adjoint_variables_new(Pool *pool, const Problem *problem)
{
    const Mesh *mesh = problem->space->setup->mesh;
    size_t count = (size_t)mesh->node_start[mesh->element_count];
    AdjointVariables pulls = {NEW(pool, double, problem->size),
                              NEW(pool, Placement, problem->time_grid->count), NULL};
    if (physics_mesh_data(problem->space->physics) & PRESCRIBED_BIT(PRESCRIBED_WALL_DISTANCE))
        pulls.distances =
            NEW(pool, double, first_distance(problem->space, 0, problem->time_grid->count));
    for (int n = 0; n < problem->time_grid->count; n++)
        pulls.placements[n] = (Placement){pool_allocate(pool, count, sizeof(double[3])),
                                          pool_allocate(pool, count, sizeof(double[3]))};
    return pulls;
}

static void settle_distances(const AdjointVariables *pulls, const Problem *problem, int instant)
{
    for (int e = 0; e < problem->space->cell_count && pulls->distances; e++) {
        const Reference *r = problem->space->cells[e].reference;
        double *pull = pulls->distances + first_distance(problem->space, e, instant);
        for (int p = 0; p < r->points.count; pull[p++] = 0)
            if (pull[p] != 0)
                wall_distance_reverse(problem, e, instant, &r->geometry, p, pull[p],
                                      &pulls->placements[instant]);
    }
}

void adjoint_variables_add_to_nodes(const AdjointVariables *pulls, const Problem *problem,
                                    double nodes[][3])
{
    const Mesh *mesh = problem->space->setup->mesh;
    for (int n = 0; n < problem->time_grid->count; n++) {
        SCRATCH_POOL(scratch);
        Placement joined = placement_new(scratch, mesh);
        settle_distances(pulls, problem, n);
        for (int64_t k = 0; k < mesh->node_start[mesh->element_count]; k++) {
            int node = mesh->element_nodes[k];
            for (int d = 0; d < mesh->dim; d++) {
                joined.positions[node][d] += pulls->placements[n].positions[k][d];
                joined.velocities[node][d] += pulls->placements[n].velocities[k][d];
            }
        }
        deformation_reverse(problem->space->deformation, problem->time_grid, n, &joined, nodes);
    }
}

ReverseSweep reverse_new(Pool *pool, const Problem *problem, int gradients)
{
    size_t bytes = 0;
    for (Shape shape = 0; shape < SHAPE_COUNT; shape++)
        if (problem->space->references[shape])
            bytes += geometry_bytes(problem->space->references[shape]);
    return (ReverseSweep){local_new(pool, problem, gradients), local_new(pool, problem, gradients),
                          pool_allocate(pool, 1, bytes),
                          pool_allocate(pool, (size_t)problem_most_points(problem->space),
                                        sizeof(double[PRESCRIBED_COUNT]))};
}

void reverse_open(ReverseSweep *reverse, int element, int instant, const double state[])
{
    Local *pulls = &reverse->pulls;
    local_select(&reverse->local, element, instant);
    local_interpolate(&reverse->local, state);
    local_select(pulls, element, instant);
    memset(pulls->values, 0,
           sizeof(double) * (2 + pulls->gradients) * pulls->components *
               pulls->reference->points.count);
    geometry_clear(reverse->geometry, pulls->reference);
    const Physics *physics = pulls->problem->space->physics;
    if (physics_mesh_data(physics) || physics->has_gust)
        memset(reverse->given, 0, pulls->reference->points.count * sizeof *reverse->given);
}

void reverse_add_prescribed(ReverseSweep *reverse, const PrescribedData *prescribed_data, int index,
                            const RealPoint *pull)
{
    const Local *local = &reverse->local;
    const Geometry *geometry = local->frame->geometry;
    RealPoint at;
    problem_locate(local->problem, local->element, local->instant, geometry->position[index], &at);
    for (int slot = PRESCRIBED_GUST_GRADIENT; slot < PRESCRIBED_COUNT; slot++)
        reverse->given[index][slot] += pull->given[slot];
    const Case *setup = local->problem->space->setup;
    row_evaluate_reverse(setup, &setup->rows[local->cell->row], prescribed_data, &at,
                         geometry->size / 10, pull->given, reverse->geometry->position[index]);
}

void reverse_add_point(ReverseSweep *reverse, const QuadratureBlock *patch, int index,
                       const RealPoint *pull)
{
    const Local *pulls = &reverse->pulls;
    const Reference *r = pulls->reference;
    const Space *space = pulls->problem->space;
    Geometry *geometry = reverse->geometry;
    double *value = pulls->values + index;
    int side = NONE;
    while (side + 1 < r->side_count && index >= r->sides[side + 1].first_point)
        side++;
    for (int group = 0; group < 1 + pulls->gradients + (side != NONE); group++)
        for (int c = 0; c < pulls->components; c++, value += r->points.count)
            *value += space->physics->scale[c] * POINT_GROUP(pull, group, pulls->gradients)[c];
    vec3_add(geometry->position[index], 1, pull->position);
    vec3_add(geometry->grid_velocity[index], 1, pull->grid_velocity);
    if (side == NONE) {
        geometry->size += pull->size;
    } else {
        double per_area = pull->size / pulls->frame->geometry->side_areas[side];
        vec3_add(geometry->normal[index - r->volume_points], 1, pull->normal);
        geometry->volume += per_area;
        geometry->side_areas[side] -= per_area * patch->size;
    }
    if (patch->has) {
        PrescribedData prescribed_data = quadrature_block_prescribed(patch, space->setup);
        RealPoint of_prescribed = *pull;
        if (space->physics->has_gust) /* quadrature_block_point takes it from the grid's velocity */
            vec3_add(&of_prescribed.given[PRESCRIBED_GUST], -1, pull->grid_velocity);
        reverse_add_prescribed(reverse, &prescribed_data, index, &of_prescribed);
    }
}

void reverse_collect(ReverseSweep *reverse)
{
    local_collect_values(&reverse->pulls);
}

double *reverse_tabulate(Pool *pool, const Reference *r, const double table[], int rows,
                         const double modes[])
{
    int points = r->points.count;
    double *values = NEW(pool, double, (rows * points));
    dense_product(rows, points, r->modes, by_rows(modes, r->modes), table, points, values, points);
    return values;
}

/* The gradient q solves M q = (the integrals of grad u, and of (trace - u) n on the sides). So its
 * pull, over M, tests the change of those integrands, less that of M times q. */
static void pull_gradient(ReverseSweep *reverse)
{
    SCRATCH_POOL(scratch);
    const Local *local = &reverse->local;
    const Reference *r = local->reference;
    const Geometry *geometry = local->frame->geometry;
    Geometry *pull = reverse->geometry;
    int m = local->components, dim = r->dim, points = r->points.count, volume = r->volume_points;
    double *modes = pool_copy(scratch, reverse->pulls.modes + m * r->modes,
                              (size_t)dim * m * r->modes, sizeof(double));
    geometry_solve_mass(geometry, r->modes, dim * m, modes);
    const double *tests = reverse_tabulate(scratch, r, r->basis.value, dim * m, modes), *slopes[3];
    for (int k = 0; k < dim; k++)
        slopes[k] = reverse_tabulate(scratch, r, r->basis.slope[k], m, local->modes);
    for (int row = 0; row < dim * m; row++) {
        int d = row / m, c = row % m;
        const double *test = &tests[row * points], *u = &local->values[c * points],
                     *q = &local->values[(m + row) * points], *trace = u + (1 + dim) * m * points;
        for (int p = 0; p < volume; p++) {
            pull->weight[p] -= test[p] * q[p];
            for (int k = 0; k < dim; k++)
                pull->metric[(p * dim + k) * dim + d] += test[p] * slopes[k][c * points + p];
        }
        for (int p = volume; p < points; p++) {
            double lift = test[p] * (trace[p] - u[p]);
            pull->weight[p] += lift * geometry->normal[p - volume][d];
            pull->normal[p - volume][d] += lift * geometry->weight[p];
        }
    }
}

void reverse_close_geometry(const ReverseSweep *reverse, const AdjointVariables *sums)
{
    const Local *local = &reverse->local;
    const Mesh *mesh = local->problem->space->setup->mesh;
    const Placement *sum = &sums->placements[local->instant];
    int64_t first = mesh->node_start[local->cell->element];
    double nodes[MAX_ELEMENT_NODES][3];
    mesh_gather(mesh, local->cell->element, local->problem->placements[local->instant].positions,
                nodes);
    double velocities[MAX_ELEMENT_NODES][3] = {{0}}, spin[3], across[3];
    geometry_reverse(local->frame->geometry, reverse->geometry, local->reference, nodes,
                     sum->positions + first, velocities);
    transform_angular_velocity(local->problem->space->setup->rows[local->cell->row].motion, spin);
    for (int n = 0; n < local->reference->geometry.functions; n++) {
        vec3_cross(velocities[n], spin, across); /* a node's place gives it its row's velocity */
        vec3_add(sum->positions[first + n], 1, across);
        vec3_add(sum->velocities[first + n], 1, velocities[n]);
    }
}

static void close_measures(const ReverseSweep *reverse, const AdjointVariables *sums)
{
    const Local *local = &reverse->local;
    const Space *space = local->problem->space;
    for (int p = 0; p < local->reference->points.count; p++) {
        if (sums->distances)
            sums->distances[first_distance(space, local->element, local->instant) + p] +=
                reverse->given[p][PRESCRIBED_WALL_DISTANCE];
        if (space->physics->captures_shocks && reverse->given[p][PRESCRIBED_METRIC_TENSOR] != 0)
            metric_tensor_reverse(local->problem, local->element, local->instant,
                                  &local->reference->geometry, p, reverse->given[p],
                                  &sums->placements[local->instant]);
    }
}

void reverse_close(ReverseSweep *reverse, const AdjointVariables *sums)
{
    SCRATCH_POOL(scratch);
    Local *pulls = &reverse->pulls;
    if (pulls->gradients)
        pull_gradient(reverse);
    if (pulls->problem->space->physics->has_gust)
        gust_differentiate_reverse(reverse);
    reverse_close_geometry(reverse, sums);
    close_measures(reverse, sums);
    if (!sums->state)
        return;
    const Pattern *pattern = &pulls->problem->space->pattern;
    int e = pulls->element, interior = pattern_interior(pattern, e),
        links = pattern_links(pattern, e);
    double *own = NEW(scratch, double, interior + links),
           *state = sums->state + (size_t)pulls->instant * pulls->problem->space->size;
    local_collect_modes(pulls, own, own + interior);
    for (int i = 0; i < interior; i++)
        state[pattern->interior_start[e] + i] += own[i];
    for (int k = 0; k < links; k++)
        state[pattern->links[pattern->link_start[e] + k]] += own[interior + k];
}
