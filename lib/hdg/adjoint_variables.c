/* The last steps of reverse mode: from an element's gradient and geometry to its unknowns and
 * nodes, and from those through the mesh motion. */
#include "hdg/adjoint_variables.h"

#include "base/vec3.h"
#include "hdg/gust_reverse.h"
#include "hdg/mesh_data.h"

static size_t first_distance(const Space *space, int element, int instant)
{
    return ((size_t)instant * space->cell_count + element) * problem_max_points(space);
}

AdjointVariables adjoint_variables_new(Pool *pool, const Problem *problem)
{
    const Mesh *mesh = problem->space->mesh;
    size_t count = (size_t)mesh->node_start[mesh->element_count];
    AdjointVariables adjoints = {.state = NEW(pool, double, problem->size),
                                 .placements = NEW(pool, Placement, problem->time_grid->count)};
    if (physics_mesh_data(problem->space->physics) & PRESCRIBED_BIT(PRESCRIBED_WALL_DISTANCE))
        adjoints.distances =
            NEW(pool, double, first_distance(problem->space, 0, problem->time_grid->count));
    for (int n = 0; n < problem->time_grid->count; n++)
        adjoints.placements[n] = (Placement){pool_allocate(pool, count, sizeof(double[3])),
                                             pool_allocate(pool, count, sizeof(double[3]))};
    return adjoints;
}

/* Moves the adjoints of an instant's wall distances to the node positions, and clears them. */
static void wall_distances_reverse(const AdjointVariables *adjoints, const Problem *problem,
                                   int instant)
{
    if (!adjoints->distances)
        return;
    for (int e = 0; e < problem->space->cell_count; e++) {
        const Reference *r = problem->space->cells[e].reference;
        double *adjoint = adjoints->distances + first_distance(problem->space, e, instant);
        for (int p = 0; p < r->points.count; adjoint[p++] = 0)
            if (adjoint[p] != 0)
                wall_distance_reverse(problem, e, instant, &r->geometry, p, adjoint[p],
                                      &adjoints->placements[instant]);
    }
}

void adjoint_variables_add_to_nodes(const AdjointVariables *adjoints, const Problem *problem,
                                    double nodes[][3])
{
    const Mesh *mesh = problem->space->mesh;
    for (int n = 0; n < problem->time_grid->count; n++) {
        SCRATCH_POOL(scratch);
        Placement nodal = placement_new(scratch, mesh);
        wall_distances_reverse(adjoints, problem, n);
        for (int64_t k = 0; k < mesh->node_start[mesh->element_count]; k++) {
            int node = mesh->element_nodes[k];
            for (int d = 0; d < mesh->dim; d++) {
                nodal.positions[node][d] += adjoints->placements[n].positions[k][d];
                nodal.velocities[node][d] += adjoints->placements[n].velocities[k][d];
            }
        }
        deformation_reverse(problem->space->deformation, problem->time_grid, n, &nodal, nodes);
    }
}

/* The gradient equation is M q = the integrals of grad u, and of (uhat - u) n on the sides. So M^-1
 * times the adjoint of q is the test function for the change of those integrands with the geometry,
 * less the change of M times q. */
static void gradient_reverse(ReverseSweep *sweep)
{
    SCRATCH_POOL(scratch);
    const Local *local = &sweep->local;
    const Reference *r = local->reference;
    const Geometry *geometry = local->geometry;
    Geometry *adjoint = sweep->geometry_adjoint;
    int m = local->components, dim = r->dim, points = r->points.count, volume = r->volume_points;
    double *modes = pool_copy(scratch, sweep->adjoints.modes + m * r->modes,
                              (size_t)dim * m * r->modes, sizeof(double));
    geometry_solve_mass(geometry, r->modes, dim * m, modes);
    const double *tests = evaluate_modes(scratch, r, r->basis.value, dim * m, modes);
    const double *derivatives[3];
    for (int k = 0; k < dim; k++)
        derivatives[k] = evaluate_modes(scratch, r, r->basis.derivative[k], m, local->modes);
    for (int row = 0; row < dim * m; row++) {
        int d = row / m, c = row % m;
        const double *test = &tests[row * points];
        const double *u = &local->values[c * points];
        const double *q = &local->values[(m + row) * points];
        const double *trace = u + (1 + dim) * m * points;
        for (int p = 0; p < volume; p++) {
            adjoint->weight[p] -= test[p] * q[p];
            for (int k = 0; k < dim; k++)
                adjoint->metric[(p * dim + k) * dim + d] +=
                    test[p] * derivatives[k][c * points + p];
        }
        for (int p = volume; p < points; p++) {
            double lift = test[p] * (trace[p] - u[p]);
            adjoint->weight[p] += lift * geometry->normal[p - volume][d];
            adjoint->normal[p - volume][d] += lift * geometry->weight[p];
        }
    }
}

void reverse_finish_geometry(const ReverseSweep *sweep, const AdjointVariables *sums)
{
    const Local *local = &sweep->local;
    const Mesh *mesh = local->space->mesh;
    const Placement *sum = &sums->placements[local->instant];
    int64_t first = mesh->node_start[local->cell->element];
    double nodes[MAX_ELEMENT_NODES][3];
    problem_element_nodes(local->problem, local->element, local->instant, nodes);
    double velocities[MAX_ELEMENT_NODES][3] = {{0}}, spin[3], across[3];
    geometry_reverse(local->geometry, sweep->geometry_adjoint, local->reference, nodes,
                     sum->positions + first, velocities);
    transform_angular_velocity(local->space->rows[local->cell->row].motion, spin);
    for (int n = 0; n < local->reference->geometry.functions; n++) {
        vec3_cross(velocities[n], spin, across); /* the row adds spin x position */
        vec3_add(sum->positions[first + n], 1, across);
        vec3_add(sum->velocities[first + n], 1, velocities[n]);
    }
}

static void mesh_data_reverse(const ReverseSweep *sweep, const AdjointVariables *sums)
{
    const Local *local = &sweep->local;
    const Space *space = local->space;
    for (int p = 0; p < local->reference->points.count; p++) {
        if (sums->distances)
            sums->distances[first_distance(space, local->element, local->instant) + p] +=
                sweep->prescribed_adjoint[p][PRESCRIBED_WALL_DISTANCE];
        if (space->physics->captures_shocks &&
            sweep->prescribed_adjoint[p][PRESCRIBED_METRIC_TENSOR] != 0)
            metric_tensor_reverse(local->problem, local->element, local->instant,
                                  &local->reference->geometry, p, sweep->prescribed_adjoint[p],
                                  &sums->placements[local->instant]);
    }
}

void reverse_finish(ReverseSweep *sweep, const AdjointVariables *sums)
{
    SCRATCH_POOL(scratch);
    Local *adjoints = &sweep->adjoints;
    if (adjoints->gradients)
        gradient_reverse(sweep);
    if (adjoints->physics->has_gust)
        gust_differentiate_reverse(sweep);
    reverse_finish_geometry(sweep, sums);
    mesh_data_reverse(sweep, sums);
    if (!sums->state)
        return;
    const Pattern *pattern = &adjoints->space->pattern;
    int e = adjoints->element;
    int interior = pattern_interior(pattern, e);
    int links = pattern_links(pattern, e);
    double *own = NEW(scratch, double, interior + links);
    double *state = sums->state + (size_t)adjoints->instant * adjoints->space->size;
    local_modes_transposed(adjoints, own, own + interior);
    for (int i = 0; i < interior; i++)
        state[pattern->interior_start[e] + i] += own[i];
    for (int k = 0; k < links; k++)
        state[pattern->links[pattern->link_start[e] + k]] += own[interior + k];
}
