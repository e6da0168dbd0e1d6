/* Setting up a problem: geometry and given values at every point, and the residual's scales. */
#include "hdg/problem.h"

#include "base/vec3.h"
#include "hdg/gust.h"
#include "hdg/mesh_data.h"
#include "model/rows.h"

#include <math.h>
#include <string.h>

/* Where the patch's given values start is left as an offset. */
static QuadratureBlock outline_patch(const Space *space, int element, int index, size_t *offset)
{
    const Cell *cell = &space->cells[element];
    const Reference *r = cell->reference;
    Slots everywhere = space->setup->everywhere.has | physics_gust_gradient(space->physics) |
                       physics_mesh_data(space->physics);
    QuadratureBlock patch = {0, r->volume_points, space->physics->equations->volume,
                             .has = everywhere};
    *offset = 0;
    for (int s = 0; s < index; s++) {
        const Boundary *boundary = s < r->side_count ? cell->sides[s].boundary : NULL;
        *offset +=
            patch.has ? (size_t)(patch.end - patch.first) * __builtin_popcountll(patch.has) : 0;
        patch = (QuadratureBlock){
            patch.end, patch.end + (s < r->side_count ? r->sides[s].points : 0),
            boundary ? boundary->type->kernel : space->physics->equations->face, boundary,
            .has = everywhere | (boundary ? boundary->prescribed_data.has : 0)};
    }
    return patch;
}

int problem_most_points(const Space *space)
{
    int most = 0;
    for (Shape shape = 0; shape < SHAPE_COUNT; shape++)
        if (space->references[shape] && space->references[shape]->points.count > most)
            most = space->references[shape]->points.count;
    return most;
}

static size_t given_count(const Space *space, int element)
{
    size_t count;
    outline_patch(space, element, space->cells[element].reference->side_count + 1, &count);
    return count;
}

QuadratureBlock problem_quadrature_block(const Problem *problem, int element, int instant,
                                         int index)
{
    const ElementInstant *frame = problem_element_instant(problem, element, instant);
    size_t offset;
    QuadratureBlock patch = outline_patch(problem->space, element, index, &offset);
    patch.given = frame->given + offset;
    patch.order = problem->space->order;
    patch.row = &problem->space->setup->rows[problem->space->cells[element].row];
    patch.time = time_grid_time(problem_time_grid(problem, element), instant);
    patch.size = index == VOLUME ? frame->geometry->size
                                 : frame->geometry->volume / frame->geometry->side_areas[index - 1];
    return patch;
}

void quadrature_block_point(const QuadratureBlock *patch, const Reference *reference,
                            const Geometry *geometry, int index, RealPoint *point)
{
    row_locate(patch->row, geometry->position[index], patch->time, point);
    memcpy(point->grid_velocity, geometry->grid_velocity[index], sizeof point->grid_velocity);
    if (index >= reference->volume_points)
        memcpy(point->normal, geometry->normal[index - reference->volume_points],
               sizeof point->normal);
    point->size = patch->size;
    point->order = patch->order;
    point->has = patch->has;
    if (!patch->has)
        return;
    const double *value = patch->given + (index - patch->first) * __builtin_popcountll(patch->has);
    for (Slots rest = patch->has; rest; rest &= rest - 1)
        point->given[__builtin_ctzll(rest)] = *value++;
    if (patch->has & PRESCRIBED_BIT(PRESCRIBED_GUST))
        vec3_add(point->grid_velocity, -1, &point->given[PRESCRIBED_GUST]);
}

PrescribedData quadrature_block_prescribed(const QuadratureBlock *patch, const Case *setup)
{
    PrescribedData prescribed_data = setup->everywhere;
    if (patch->boundary)
        prescribed_merge(&prescribed_data, &patch->boundary->prescribed_data);
    return prescribed_data;
}

static void store_slots(const double given[], Slots slots, double values[])
{
    for (; slots; slots &= slots - 1)
        *values++ = given[__builtin_ctzll(slots)];
}

void problem_locate(const Problem *problem, int element, int instant, const double x[3],
                    RealPoint *point)
{
    row_locate(&problem->space->setup->rows[problem->space->cells[element].row], x,
               time_grid_time(problem_time_grid(problem, element), instant), point);
}

Status problem_evaluate(const Problem *problem, int element, const PrescribedData *prescribed_data,
                        RealPoint *point, Error *error)
{
    const Case *setup = problem->space->setup;
    return row_evaluate(setup, &setup->rows[problem->space->cells[element].row], prescribed_data,
                        point, error);
}

void problem_filter(const Problem *problem, double x[])
{
    const Space *space = problem->space;
    size_t size = (size_t)space->size;
    if (!problem->time_grid->parts) {
        time_grid_filter(problem->time_grid, size, size, x);
        return;
    }
    for (const Stretch *s = space->stretches; s < space->stretches + space->stretch_count; s++) {
        const TimeGrid *line = problem->time_grid->parts[s->row];
        time_grid_filter(line, (size_t)(s->end - s->first), size, x + s->first);
        for (int n = line->count; n < problem->time_grid->count; n++)
            memset(&x[n * size + s->first], 0, sizeof *x * (s->end - s->first));
    }
}

/* The mean over the row's instants, at a point that moves with it. */
static Status average_prescribed(const Case *setup, int row, const PrescribedData *prescribed_data,
                                 RealPoint *point, Error *error)
{
    const TimeGrid *line = time_grid_part(setup->time_grid, row);
    RealPoint moment;
    for (int n = 0; n < line->count; n++) {
        row_locate(&setup->rows[row], point->position, line->times[n], &moment);
        TRY(row_evaluate(setup, &setup->rows[row], prescribed_data, &moment, error));
        for (int slot = 0; slot < PRESCRIBED_COUNT; slot++)
            if (prescribed_has(prescribed_data, slot))
                point->given[slot] =
                    (n ? point->given[slot] : 0) + line->analysis[n] * moment.given[slot];
    }
    return STATUS_OK;
}

/* Sets those that the case gives, at each of the element's points. */
static Status evaluate_formulas(const Problem *problem, int element, int instant, PointData given[],
                                Error *error)
{
    const Space *space = problem->space;
    const Geometry *geometry = problem_element_instant(problem, element, instant)->geometry;
    RealPoint point = {0};
    for (int index = 0; index <= space->cells[element].reference->side_count; index++) {
        QuadratureBlock patch = outline_patch(space, element, index, &(size_t){0});
        PrescribedData prescribed_data = quadrature_block_prescribed(&patch, space->setup);
        for (int p = patch.first; p < patch.end && prescribed_data.has; p++) {
            problem_locate(problem, element, instant, geometry->position[p], &point);
            TRY(problem->time_grid->is_mean
                    ? average_prescribed(space->setup, space->cells[element].row, &prescribed_data,
                                         &point, error)
                    : problem_evaluate(problem, element, &prescribed_data, &point, error));
            memcpy(given[p], point.given, sizeof point.given);
        }
    }
    return STATUS_OK;
}

/* Stores all but the measures of the mesh. `given` is work space for the element's points. */
static Status evaluate_prescribed(const Problem *problem, int element, int instant,
                                  PointData given[], Error *error)
{
    const Space *space = problem->space;
    const Reference *r = space->cells[element].reference;
    const ElementInstant *frame = problem_element_instant(problem, element, instant);
    TRY(evaluate_formulas(problem, element, instant, given, error));
    if (space->physics->has_gust)
        gust_differentiate(r, frame->geometry, given);
    double *value = frame->given;
    for (int index = 0; index <= r->side_count; index++) {
        QuadratureBlock patch = outline_patch(space, element, index, &(size_t){0});
        for (int p = patch.first; p < patch.end; p++, value += __builtin_popcountll(patch.has))
            store_slots(given[p], patch.has & ~physics_mesh_data(space->physics), value);
    }
    return STATUS_OK;
}

/* They are the last of each point's values. */
static void take_measures(const Problem *problem, int element, int instant)
{
    const Space *space = problem->space;
    const Reference *r = space->cells[element].reference;
    Slots slots = physics_mesh_data(space->physics);
    double nodes[MAX_ELEMENT_NODES][3], given[PRESCRIBED_COUNT];
    double *value = problem_element_instant(problem, element, instant)->given;
    mesh_gather(space->setup->mesh, space->cells[element].element,
                problem->placements[instant].positions, nodes);
    for (int index = 0; index <= r->side_count; index++) {
        QuadratureBlock patch = outline_patch(space, element, index, &(size_t){0});
        for (int p = patch.first; p < patch.end; p++) {
            Mapping map = basis_map(&r->geometry, p, nodes);
            mesh_data_set(problem, element, instant, &map, slots, given);
            value += __builtin_popcountll(patch.has);
            store_slots(given, slots, value - __builtin_popcountll(slots));
        }
    }
}

/* Even an element at rest has a new distance to a wall that has moved. */
static void measure_mesh(Problem *problem)
{
    const Space *space = problem->space;
    const Case *setup = space->setup;
    pool_clear(problem->wall_pool);
    int instants = problem->time_grid->count;
    for (int r = 0; r < setup->row_count && space->physics->equations->turbulence.count; r++) {
        Group faces = case_no_slip_faces(problem->wall_pool, setup, r);
        FacePair *pairs;
        int count = case_row_pairs(problem->wall_pool, setup, r, &pairs);
        for (int n = 0; n < instants; n++)
            problem->walls[r * instants + n] =
                n && !setup->motion_count
                    ? problem->walls[r * instants]
                    : walls_new(problem->wall_pool, setup->mesh, problem->placements[n].positions,
                                faces, count, pairs);
    }
#pragma omp parallel for schedule(dynamic, 8)
    for (int e = 0; e < space->cell_count; e++) {
        for (int n = 0; n < problem_time_grid(problem, e)->count; n++)
            if (n && !setup->motion_count)
                memcpy(problem_element_instant(problem, e, n)->given,
                       problem_element_instant(problem, e, 0)->given,
                       given_count(space, e) * sizeof(double));
            else
                take_measures(problem, e, n);
    }
}

static void allocate_frames(Pool *pool, Problem *problem)
{
    const Space *space = problem->space;
    size_t all = (size_t)problem->time_grid->count;
    for (int e = 0; e < space->cell_count; e++) {
        const Reference *r = space->cells[e].reference;
        size_t instants = (size_t)problem_time_grid(problem, e)->count;
        bool moves = problem_time_grid(problem, e)->time_scale > 0 &&
                     deformation_moves(space->deformation, space->cells[e].element);
        size_t prescribed_data = given_count(space, e), entries = (size_t)r->modes * r->modes;
        char *memory = pool_allocate(pool, moves ? instants : 1, geometry_bytes(r));
        double *defects = moves ? NEW(pool, double, (instants * entries)) : NULL;
        double *given = NEW(pool, double, (prescribed_data * instants));
        for (size_t n = 0; n < all; n++)
            problem->frames[e * all + n] =
                n >= instants
                    ? problem->frames[e * all + n - 1]
                    : (ElementInstant){(Geometry *)(memory + (moves ? n * geometry_bytes(r) : 0)),
                                       given + n * prescribed_data,
                                       moves ? defects + n * entries : NULL};
    }
}

void problem_growth(const Problem *problem, int element, int instant, double growth[])
{
    const ElementInstant *frames = problem_element_instant(problem, element, 0);
    const TimeGrid *line = problem_time_grid(problem, element);
    int instants = line->count;
    for (int p = 0; p < problem->space->cells[element].reference->volume_points; p++) {
        growth[p] = 0;
        for (int n = 0; n < instants; n++)
            growth[p] += line->derivative[instant * instants + n] * frames[n].geometry->weight[p];
    }
}

static void build_defect(const Problem *problem, int element, int instant)
{
    SCRATCH_POOL(scratch);
    const Reference *r = problem->space->cells[element].reference;
    const ElementInstant *frames = problem_element_instant(problem, element, 0);
    int instants = problem_time_grid(problem, element)->count, points = r->volume_points;
    const double *exact = frames[instant].geometry->growth;
    double *growth = NEW(scratch, double, points), *weights = NEW(scratch, double, points);
    problem_growth(problem, element, instant, growth);
    geometry_gcl_source(r, frames[instant].geometry, instants > 1 ? growth : exact, weights);
    for (int p = 0; p < points && instants == 1; p++)
        weights[p] += exact[p];
    geometry_weighted_mass(r, weights, frames[instant].gcl_source);
}

/* Of all elements, or of those that move. Returns one that is folded, or NONE. */
static int build_geometry(const Problem *problem, bool all)
{
    const Space *space = problem->space;
    int folded = NONE;
#pragma omp parallel for schedule(dynamic, 8) reduction(max : folded)
    for (int e = 0; e < space->cell_count; e++) {
        const ElementInstant *frames = problem_element_instant(problem, e, 0);
        int instants = problem_time_grid(problem, e)->count;
        for (int n = 0; n < (frames->gcl_source ? instants : all); n++)
            folded =
                geometry_build(frames[n].geometry, space, e, &problem->placements[n]) ? folded : e;
        for (int n = 0; n < instants && frames->gcl_source && folded != e; n++)
            build_defect(problem, e, n);
    }
    return folded;
}

static bool varies(const Formula *formula, bool is_carried)
{
    return formula_uses_time(formula) || (is_carried && formula_uses_position(formula));
}

static bool prescribed_uses_time(const Case *setup)
{
    bool uses = false, is_carried = setup->physics.has_moving_row;
    for (int slot = 0; slot < PRESCRIBED_COUNT; slot++) {
        uses |= varies(setup->everywhere.formulas[slot], is_carried);
        for (int b = 0; b < setup->boundary_count; b++)
            uses |= varies(setup->boundaries[b].prescribed_data.formulas[slot], is_carried);
    }
    return uses ||
           (is_carried && setup->periodicity.turns); /* a fixed vector turns in such a frame */
}

/* The instants of a mesh at rest share one. */
static int count_placements(const Space *space, int instants)
{
    return space->setup->motion_count ? instants : 1;
}

static Status fill_frames(Problem *problem, bool all, Error *error)
{
    SCRATCH_POOL(scratch);
    const Space *space = problem->space;
    const TimeGrid *time_grid = problem->time_grid;
    const Mesh *mesh = space->setup->mesh;
    for (int n = 0; n < count_placements(space, time_grid->count); n++)
        TRY(deformation_place(space->deformation, time_grid, n, &problem->placements[n], error));
    int folded = build_geometry(problem, all);
    folded = folded == NONE ? NONE : space->cells[folded].element;
    if (folded != NONE)
        return FAIL(error, "element %lld at %s is inverted; refine the mesh there",
                    (long long)mesh->tags[folded], mesh_element_position(mesh, folded).text);
    if (physics_mesh_data(space->physics) && (all || space->setup->motion_count))
        measure_mesh(problem);
    all |= prescribed_uses_time(space->setup);
    PointData *given = NEW(scratch, PointData, problem_most_points(space));
    for (int e = 0; e < space->cell_count; e++)
        for (int n = 0; n < problem_time_grid(problem, e)->count; n++)
            if ((all || problem_element_instant(problem, e, n)->gcl_source) &&
                given_count(space, e))
                TRY(evaluate_prescribed(problem, e, n, given, error));
    return STATUS_OK;
}

Status problem_move(Problem *problem, Error *error)
{
    if (problem->interfaces)
        interface_conditions_move(problem->interfaces);
    return comm_agree(space_comm(problem->space), fill_frames(problem, false, error), error);
}

/* The scales come from the free stream, so that a residual means the same whatever the start. Its
 * norm is a root mean square over the elements, faces, components and instants. */
static void weigh_equations(Problem *problem)
{
    const Space *space = problem->space;
    const Pattern *pattern = &space->pattern;
    problem->terms = (double)(space->setup->mesh->element_count + space->trace_total) *
                     space->components * problem->time_grid->count;
    for (int e = 0; e < space->cell_count; e++) {
        const Cell *cell = &space->cells[e];
        const Geometry *geometry = problem_element_instant(problem, e, 0)->geometry;
        QuadratureBlock patch = problem_quadrature_block(problem, e, 0, VOLUME);
        RealPoint point = {0};
        quadrature_block_point(&patch, cell->reference, geometry, 0, &point);
        memcpy(point.state, space->physics->stream.conserved, sizeof point.state);
        double speed = space->physics->equations->signal_speed(space->physics, &point), area = 0;
        problem->rates[e] = speed / geometry->size;
        for (int s = 0; s < cell->reference->side_count; s++) {
            double weight = 1 / (sqrt(problem->terms) * speed * geometry->side_areas[s]);
            area += geometry->side_areas[s];
            for (int i = pattern->block_start[cell->sides[s].trace];
                 i < pattern->block_start[cell->sides[s].trace + 1]; i++)
                problem->weights[i] =
                    problem->weights[i] > 0 ? fmin(problem->weights[i], weight) : weight;
        }
        for (int i = pattern->interior_start[e]; i < pattern->interior_start[e + 1]; i++)
            problem->weights[i] = 1 / (sqrt(problem->terms) * speed * area);
    }
    halo_exchange(pattern, COMBINE_MIN, 1, problem->weights);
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
                         .frames = NEW(pool, ElementInstant, (size_t)space->cell_count * instants),
                         .weights = NEW(pool, double, space->size),
                         .rates = NEW(pool, double, space->cell_count)};
    for (int n = 0; n < instants; n++)
        problem->placements[n] = n < count_placements(space, instants)
                                     ? placement_new(pool, space->setup->mesh)
                                     : problem->placements[0];
    allocate_frames(pool, problem);
    TRY(comm_agree(space_comm(space), fill_frames(problem, true, error), error));
    weigh_equations(problem);
    problem->absorber = absorber_new(pool, space, time_grid);
    return STATUS_OK;
}

double problem_memory(const Space *space, int instants)
{
    double bytes = 2.0 * count_placements(space, instants) * space->setup->mesh->node_count *
                   sizeof(double[3]);
    for (int e = 0; e < space->cell_count; e++) {
        const Reference *r = space->cells[e].reference;
        double copies =
            deformation_moves(space->deformation, space->cells[e].element) ? instants : 1;
        bytes += copies * (double)(geometry_bytes(r) + sizeof(double) * r->modes * r->modes) +
                 (double)instants *
                     (double)(given_count(space, e) * sizeof(double) + sizeof(ElementInstant));
    }
    return bytes;
}
