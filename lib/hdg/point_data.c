/* Evaluation of the prescribed values at the quadrature points. */
#include "hdg/point_data.h"

#include "hdg/gust.h"
#include "hdg/mesh_data.h"
#include "model/rows.h"

#include <string.h>

/* Packs the values of a set of slots. */
static void store_slots(const double prescribed[], Slots slots, double values[])
{
    for (; slots; slots &= slots - 1)
        *values++ = prescribed[__builtin_ctzll(slots)];
}

/* Sets the prescribed values to their mean over the row's instants, at a point that moves with the
 * row. */
static Status average_prescribed(const Case *setup, int row, const PrescribedData *prescribed_data,
                                 RealPoint *point, Error *error)
{
    const TimeGrid *grid = time_grid_part(setup->time_grid, row);
    RealPoint at_instant;
    for (int n = 0; n < grid->count; n++) {
        row_locate(&setup->rows[row], point->position, grid->times[n], &at_instant);
        TRY(row_evaluate(setup, &setup->rows[row], prescribed_data, &at_instant, error));
        for (int slot = 0; slot < PRESCRIBED_COUNT; slot++)
            if (prescribed_has(prescribed_data, slot))
                point->prescribed[slot] = (n ? point->prescribed[slot] : 0) +
                                          grid->analysis[n] * at_instant.prescribed[slot];
    }
    return STATUS_OK;
}

/* Evaluates the case's formulas at each of the element's points. */
static Status evaluate_formulas(const Problem *problem, int element, int instant,
                                PointData prescribed[], Error *error)
{
    const Space *space = problem->space;
    const Geometry *geometry = problem_element_instant(problem, element, instant)->geometry;
    RealPoint point = {0};
    for (int index = 0; index <= space->cells[element].reference->side_count; index++) {
        QuadratureBlock block = quadrature_block_layout(space, element, index, &(size_t){0});
        PrescribedData prescribed_data = quadrature_block_prescribed(&block, space->setup);
        if (!prescribed_data.has)
            continue;
        for (int p = block.first; p < block.end; p++) {
            problem_locate(problem, element, instant, geometry->position[p], &point);
            if (problem->time_grid->is_mean)
                TRY(average_prescribed(space->setup, space->cells[element].row, &prescribed_data,
                                       &point, error));
            else
                TRY(problem_evaluate(problem, element, &prescribed_data, &point, error));
            memcpy(prescribed[p], point.prescribed, sizeof point.prescribed);
        }
    }
    return STATUS_OK;
}

/* Stores all values but the mesh data. `prescribed` is work space for the element's points. */
static Status evaluate_prescribed(const Problem *problem, int element, int instant,
                                  PointData prescribed[], Error *error)
{
    const Space *space = problem->space;
    const Reference *r = space->cells[element].reference;
    const ElementInstant *data = problem_element_instant(problem, element, instant);
    TRY(evaluate_formulas(problem, element, instant, prescribed, error));
    if (space->physics->has_gust)
        gust_differentiate(r, data->geometry, prescribed);
    double *value = data->prescribed;
    for (int index = 0; index <= r->side_count; index++) {
        QuadratureBlock block = quadrature_block_layout(space, element, index, &(size_t){0});
        for (int p = block.first; p < block.end; p++, value += __builtin_popcountll(block.has))
            store_slots(prescribed[p], block.has & ~physics_mesh_data(space->physics), value);
    }
    return STATUS_OK;
}

/* The mesh data are the last of each point's values. */
static void store_mesh_data(const Problem *problem, int element, int instant)
{
    const Space *space = problem->space;
    const Reference *r = space->cells[element].reference;
    Slots slots = physics_mesh_data(space->physics);
    double nodes[MAX_ELEMENT_NODES][3], prescribed[PRESCRIBED_COUNT];
    double *value = problem_element_instant(problem, element, instant)->prescribed;
    problem_element_nodes(problem, element, instant, nodes);
    for (int index = 0; index <= r->side_count; index++) {
        QuadratureBlock block = quadrature_block_layout(space, element, index, &(size_t){0});
        for (int p = block.first; p < block.end; p++) {
            Mapping map = basis_map(&r->geometry, p, nodes);
            mesh_data_set(problem, element, instant, &map, slots, prescribed);
            value += __builtin_popcountll(block.has);
            store_slots(prescribed, slots, value - __builtin_popcountll(slots));
        }
    }
}

/* The search structures for the wall distance, one for each row and position of the mesh. */
static void build_walls(Problem *problem)
{
    const Case *setup = problem->space->setup;
    int instants = problem->time_grid->count;
    pool_clear(problem->wall_pool);
    for (int r = 0; r < setup->row_count; r++) {
        Group faces = case_no_slip_faces(problem->wall_pool, setup, r);
        FacePair *pairs;
        int count = case_row_pairs(problem->wall_pool, setup, r, &pairs);
        Walls *walls = &problem->walls[r * instants];
        for (int n = 0; n < instants; n++)
            if (n && !setup->motion_count)
                walls[n] = walls[0];
            else
                walls[n] = walls_new(problem->wall_pool, setup->mesh,
                                     problem->placements[n].positions, faces, count, pairs);
    }
}

/* Covers all elements, since even an element at rest has a new distance to a wall that has
 * moved. */
static void update_mesh_data(Problem *problem)
{
    const Space *space = problem->space;
    const Case *setup = space->setup;
    if (space->physics->equations->turbulence.count)
        build_walls(problem);
#pragma omp parallel for schedule(dynamic, 8)
    for (int e = 0; e < space->cell_count; e++) {
        for (int n = 0; n < problem_time_grid(problem, e)->count; n++)
            if (n && !setup->motion_count)
                memcpy(problem_element_instant(problem, e, n)->prescribed,
                       problem_element_instant(problem, e, 0)->prescribed,
                       element_prescribed_count(space, e) * sizeof(double));
            else
                store_mesh_data(problem, e, n);
    }
}

static bool varies(const Formula *formula, bool has_moving_row)
{
    return formula_uses_time(formula) || (has_moving_row && formula_uses_position(formula));
}

static bool prescribed_uses_time(const Case *setup)
{
    bool uses = false, has_moving_row = setup->physics.has_moving_row;
    for (int slot = 0; slot < PRESCRIBED_COUNT; slot++) {
        uses |= varies(setup->volume_data.formulas[slot], has_moving_row);
        for (int b = 0; b < setup->boundary_count; b++)
            uses |= varies(setup->boundaries[b].prescribed_data.formulas[slot], has_moving_row);
    }
    return uses ||
           /* A fixed vector varies in a rotating frame. */
           (has_moving_row && setup->periodicity.is_rotational);
}

Status problem_update_point_data(Problem *problem, bool all, Error *error)
{
    SCRATCH_POOL(scratch);
    const Space *space = problem->space;
    if (physics_mesh_data(space->physics) && (all || space->setup->motion_count))
        update_mesh_data(problem);
    all |= prescribed_uses_time(space->setup);
    PointData *prescribed = NEW(scratch, PointData, problem_max_points(space));
    for (int e = 0; e < space->cell_count; e++)
        for (int n = 0; n < problem_time_grid(problem, e)->count; n++) {
            bool moves = problem_element_instant(problem, e, n)->gcl_source != NULL;
            if ((all || moves) && element_prescribed_count(space, e))
                TRY(evaluate_prescribed(problem, e, n, prescribed, error));
        }
    return STATUS_OK;
}
