/* Allocation and evaluation of the geometry of every element at every instant. */
#include "hdg/problem_setup.h"

#include "hdg/norm.h"
#include "hdg/point_data.h"
#include "hdg/quadrature_block.h"

static void allocate_elements(Pool *pool, Problem *problem)
{
    const Space *space = problem->space;
    size_t all = (size_t)problem->time_grid->count;
    for (int e = 0; e < space->cell_count; e++) {
        const Reference *r = space->cells[e].reference;
        size_t instants = (size_t)problem_time_grid(problem, e)->count;
        bool moves = problem_time_grid(problem, e)->time_scale > 0 &&
                     deformation_moves(space->deformation, space->cells[e].element);
        size_t value_count = element_prescribed_count(space, e);
        size_t entries = (size_t)r->modes * r->modes;
        char *memory = pool_allocate(pool, moves ? instants : 1, geometry_bytes(r));
        double *gcl_sources = moves ? NEW(pool, double, (instants * entries)) : NULL;
        double *prescribed = NEW(pool, double, (value_count * instants));
        ElementInstant *data = &problem->element_instants[e * all];
        for (size_t n = 0; n < instants; n++)
            data[n] = (ElementInstant){
                .geometry = (Geometry *)(memory + (moves ? n * geometry_bytes(r) : 0)),
                .prescribed = prescribed + n * value_count,
                .gcl_source = moves ? gcl_sources + n * entries : NULL};
        for (size_t n = instants; n < all; n++) /* an idle instant repeats the last */
            data[n] = data[n - 1];
    }
}

static void build_gcl_source(const Problem *problem, int element, int instant)
{
    SCRATCH_POOL(scratch);
    const Reference *r = problem->space->cells[element].reference;
    const ElementInstant *data = problem_element_instant(problem, element, 0);
    int instants = problem_time_grid(problem, element)->count, points = r->volume_points;
    const double *exact = data[instant].geometry->weight_rate;
    double *weight_rate = NEW(scratch, double, points), *weights = NEW(scratch, double, points);
    problem_weight_rates(problem, element, instant, weight_rate);
    geometry_gcl_source(r, data[instant].geometry, instants > 1 ? weight_rate : exact, weights);
    if (instants == 1) /* the term (dM/dt) u of a single time level */
        for (int p = 0; p < points; p++)
            weights[p] += exact[p];
    geometry_weighted_mass(r, weights, data[instant].gcl_source);
}

/* Builds the geometry of all elements, or only of those that move. Returns a cell that is inverted,
 * or NONE. */
static int build_geometry(const Problem *problem, bool all)
{
    const Space *space = problem->space;
    int inverted = NONE;
#pragma omp parallel for schedule(dynamic, 8) reduction(max : inverted)
    for (int e = 0; e < space->cell_count; e++) {
        const ElementInstant *data = problem_element_instant(problem, e, 0);
        int instants = problem_time_grid(problem, e)->count;
        bool moves = data->gcl_source != NULL;
        if (!moves && !all)
            continue;
        for (int n = 0; n < (moves ? instants : 1); n++)
            if (!geometry_build(data[n].geometry, space, e, &problem->placements[n]))
                inverted = e;
        if (moves && inverted != e)
            for (int n = 0; n < instants; n++)
                build_gcl_source(problem, e, n);
    }
    return inverted;
}

/* The instants of a mesh at rest share one placement. */
static int count_placements(const Space *space, int instants)
{
    return space->setup->motion_count ? instants : 1;
}

static Status update_elements(Problem *problem, bool all, Error *error)
{
    const Space *space = problem->space;
    const TimeGrid *time_grid = problem->time_grid;
    const Mesh *mesh = space->mesh;
    for (int n = 0; n < count_placements(space, time_grid->count); n++)
        TRY(deformation_place(space->deformation, time_grid, n, &problem->placements[n], error));
    int inverted = build_geometry(problem, all);
    inverted = inverted == NONE ? NONE : space->cells[inverted].element;
    if (inverted != NONE)
        return FAIL(error, "element %lld at %s is inverted; refine the mesh there",
                    (long long)mesh->tags[inverted], mesh_element_position(mesh, inverted).text);
    return problem_update_point_data(problem, all, error);
}

Status problem_move(Problem *problem, Error *error)
{
    if (problem->interfaces)
        problem->coupling->move(problem->interfaces);
    return comm_agree(space_comm(problem->space), update_elements(problem, false, error), error);
}

Status problem_new(Pool *pool, const Space *space, const TimeGrid *time_grid, Problem **result,
                   Error *error)
{
    int instants = time_grid->count;
    Problem *problem = *result = NEW(pool, Problem, 1);
    *problem = (Problem){.space = space,
                         .time_grid = time_grid,
                         .size = (size_t)instants * space->size,
                         .placements = NEW(pool, Placement, instants),
                         .walls = NEW(pool, Walls, (instants * space->setup->row_count)),
                         .wall_pool = pool_new(pool),
                         .element_instants =
                             NEW(pool, ElementInstant, (size_t)space->cell_count * instants),
                         .norm_weights = NEW(pool, double, space->size),
                         .signal_rates = NEW(pool, double, space->cell_count)};
    for (int n = 0; n < instants; n++)
        problem->placements[n] = n < count_placements(space, instants)
                                     ? placement_new(pool, space->mesh)
                                     : problem->placements[0];
    allocate_elements(pool, problem);
    TRY(comm_agree(space_comm(space), update_elements(problem, true, error), error));
    problem_set_norm_weights(problem);
    problem->absorber = absorber_new(pool, space, time_grid);
    return STATUS_OK;
}

double problem_memory(const Space *space, int instants)
{
    double bytes =
        2.0 * count_placements(space, instants) * space->mesh->node_count * sizeof(double[3]);
    for (int e = 0; e < space->cell_count; e++) {
        const Reference *r = space->cells[e].reference;
        double copies =
            deformation_moves(space->deformation, space->cells[e].element) ? instants : 1;
        bytes += copies * (double)(geometry_bytes(r) + sizeof(double) * r->modes * r->modes) +
                 (double)instants * (double)(element_prescribed_count(space, e) * sizeof(double) +
                                             sizeof(ElementInstant));
    }
    return bytes;
}
