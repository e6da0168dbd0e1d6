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

Pulls pulls_new(Pool *pool, const Problem *problem)
{
    const Mesh *mesh = problem->space->setup->mesh;
    size_t count = (size_t)mesh->node_start[mesh->element_count];
    Pulls pulls = {NEW(pool, double, problem->size), NEW(pool, Placement, problem->timeline->count),
                   NULL};
    if (physics_measures(problem->space->physics) & GIVEN_BIT(GIVEN_WALL_DISTANCE))
        pulls.distances =
            NEW(pool, double, first_distance(problem->space, 0, problem->timeline->count));
    for (int n = 0; n < problem->timeline->count; n++)
        pulls.placements[n] = (Placement){pool_allocate(pool, count, sizeof(double[3])),
                                          pool_allocate(pool, count, sizeof(double[3]))};
    return pulls;
}

static void settle_distances(const Pulls *pulls, const Problem *problem, int instant)
{
    for (int e = 0; e < problem->space->cell_count && pulls->distances; e++) {
        const Reference *r = problem->space->cells[e].reference;
        double *pull = pulls->distances + first_distance(problem->space, e, instant);
        for (int p = 0; p < r->points.count; pull[p++] = 0)
            if (pull[p] != 0)
                measures_pull_distance(problem, e, instant, &r->geometry, p, pull[p],
                                       &pulls->placements[instant]);
    }
}

void pulls_add_to_nodes(const Pulls *pulls, const Problem *problem, double nodes[][3])
{
    const Mesh *mesh = problem->space->setup->mesh;
    for (int n = 0; n < problem->timeline->count; n++) {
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
        deformation_pull_back(problem->space->deformation, problem->timeline, n, &joined, nodes);
    }
}

Reverse reverse_new(Pool *pool, const Problem *problem, int gradients)
{
    size_t bytes = 0;
    for (Shape shape = 0; shape < SHAPE_COUNT; shape++)
        if (problem->space->references[shape])
            bytes += geometry_bytes(problem->space->references[shape]);
    return (Reverse){local_new(pool, problem, gradients), local_new(pool, problem, gradients),
                     pool_allocate(pool, 1, bytes),
                     pool_allocate(pool, (size_t)problem_most_points(problem->space),
                                   sizeof(double[GIVEN_COUNT]))};
}

void reverse_open(Reverse *reverse, int element, int instant, const double state[])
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
    if (physics_measures(physics) || physics->has_gust)
        memset(reverse->given, 0, pulls->reference->points.count * sizeof *reverse->given);
}

void reverse_add_givens(Reverse *reverse, const Givens *givens, int index, const RealPoint *pull)
{
    const Local *local = &reverse->local;
    const Geometry *geometry = local->frame->geometry;
    RealPoint at;
    problem_locate(local->problem, local->element, local->instant, geometry->position[index], &at);
    for (int slot = GIVEN_GUST_GRADIENT; slot < GIVEN_COUNT; slot++)
        reverse->given[index][slot] += pull->given[slot];
    const Case *setup = local->problem->space->setup;
    row_pull_givens(setup, &setup->rows[local->cell->row], givens, &at, geometry->size / 10,
                    pull->given, reverse->geometry->position[index]);
}

void reverse_add_point(Reverse *reverse, const Patch *patch, int index, const RealPoint *pull)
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
    vector_add(geometry->position[index], 1, pull->position);
    vector_add(geometry->grid_velocity[index], 1, pull->grid_velocity);
    if (side == NONE) {
        geometry->size += pull->size;
    } else {
        double per_area = pull->size / pulls->frame->geometry->side_areas[side];
        vector_add(geometry->normal[index - r->volume_points], 1, pull->normal);
        geometry->volume += per_area;
        geometry->side_areas[side] -= per_area * patch->size;
    }
    if (patch->has) {
        Givens givens = patch_givens(patch, space->setup);
        RealPoint of_givens = *pull;
        if (space->physics->has_gust) /* patch_place takes it from the grid's velocity */
            vector_add(&of_givens.given[GIVEN_GUST], -1, pull->grid_velocity);
        reverse_add_givens(reverse, &givens, index, &of_givens);
    }
}

void reverse_collect(Reverse *reverse)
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
static void pull_gradient(Reverse *reverse)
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

void reverse_close_geometry(const Reverse *reverse, const Pulls *sums)
{
    const Local *local = &reverse->local;
    const Mesh *mesh = local->problem->space->setup->mesh;
    const Placement *sum = &sums->placements[local->instant];
    int64_t first = mesh->node_start[local->cell->element];
    double nodes[MAX_ELEMENT_NODES][3];
    mesh_gather(mesh, local->cell->element, local->problem->placements[local->instant].positions,
                nodes);
    double velocities[MAX_ELEMENT_NODES][3] = {{0}}, spin[3], across[3];
    geometry_pull_back(local->frame->geometry, reverse->geometry, local->reference, nodes,
                       sum->positions + first, velocities);
    shift_spin(local->problem->space->setup->rows[local->cell->row].motion, spin);
    for (int n = 0; n < local->reference->geometry.functions; n++) {
        vector_cross(velocities[n], spin, across); /* a node's place gives it its row's velocity */
        vector_add(sum->positions[first + n], 1, across);
        vector_add(sum->velocities[first + n], 1, velocities[n]);
    }
}

static void close_measures(const Reverse *reverse, const Pulls *sums)
{
    const Local *local = &reverse->local;
    const Space *space = local->problem->space;
    for (int p = 0; p < local->reference->points.count; p++) {
        if (sums->distances)
            sums->distances[first_distance(space, local->element, local->instant) + p] +=
                reverse->given[p][GIVEN_WALL_DISTANCE];
        if (space->physics->captures_shocks && reverse->given[p][GIVEN_EXTENT] != 0)
            measures_pull_extent(local->problem, local->element, local->instant,
                                 &local->reference->geometry, p, reverse->given[p],
                                 &sums->placements[local->instant]);
    }
}

void reverse_close(Reverse *reverse, const Pulls *sums)
{
    SCRATCH_POOL(scratch);
    Local *pulls = &reverse->pulls;
    if (pulls->gradients)
        pull_gradient(reverse);
    if (pulls->problem->space->physics->has_gust)
        gust_pull_gradient(reverse);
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
