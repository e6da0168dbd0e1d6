/* Changes of basis, order and harmonics. */
#include "hdg/transfer.h"

#include "hdg/local.h"
#include "hdg/mesh_data.h"
#include "hdg/residual.h"
#include "linear/dense.h"

#include <string.h>

/* Where an element or a face lies in a vector, and in a state. */
typedef struct {
    Shape shape;
    int symmetry, unknown;
    const Samples *samples;
    int64_t point;
    int row;
    const TraceRotation *turn;
    bool is_image; /* of a periodic face, whose trace it takes */
} Piece;

/* The elements come first, then the faces. Those of other ranks have no samples. */
static Piece piece_of(const Space *space, const State *state, int k)
{
    const Mesh *mesh = space->setup->mesh;
    int f = k - mesh->element_count,
        cell = space_cell(space, f < 0 ? k : mesh->faces[f].element[0]);
    if (cell == NONE)
        return (Piece){0};
    if (f < 0)
        return (Piece){mesh->shapes[k],
                       0,
                       space->pattern.interior_start[cell],
                       &state->elements,
                       state->elements.start[k],
                       space->cells[cell].row,
                       NULL,
                       false};
    const Side *side = space_side(space, f);
    return (Piece){mesh_face_shape(mesh, f),
                   side->symmetry,
                   space->pattern.block_start[side->trace],
                   &state->faces,
                   state->faces.start[f],
                   space->cells[cell].row,
                   side->turn,
                   space->trace_faces[side->trace] != f};
}

/* The lattice, seen from the trace of a periodic image. */
static Points turned_lattice(Pool *pool, Shape shape, int order, int symmetry)
{
    Points lattice = points_lattice(pool, shape, order),
           turned = points_lattice(pool, shape, order);
    for (int i = 0; symmetry && i < lattice.count; i++)
        shape_symmetry_point(shape, symmetry, lattice.at[i], turned.at[i]);
    return turned;
}

State *transfer_export(Pool *pool, const Space *space, const TimeGrid *time_grid,
                       const double vector[])
{
    SCRATCH_POOL(scratch);
    const Mesh *mesh = space->setup->mesh;
    State *state =
        state_of_rank(pool, mesh, space->partition, space->order, space->components, time_grid);
    Tabulation tables[SHAPE_COUNT][MAX_SYMMETRIES] = {0};
    for (int k = 0; k < mesh->element_count + mesh->face_count; k++) {
        Piece piece = piece_of(space, state, k);
        if (!piece.samples)
            continue;
        Tabulation *table = &tables[piece.shape][piece.symmetry];
        if (!table->value)
            *table =
                basis_modal(scratch, piece.shape, space->order,
                            turned_lattice(scratch, piece.shape, space->order, piece.symmetry));
        for (int n = 0, count = table->points; n < time_grid->count; n++) {
            SCRATCH_POOL(copy);
            size_t own = (size_t)fmin(n, time_grid_part(time_grid, piece.row)->count - 1);
            double *modes = pool_copy(copy, &vector[own * space->size + piece.unknown],
                                      (size_t)space->components * count, sizeof *vector);
            trace_rotation_apply(piece.turn, false, modes + count, (Strides){(size_t)count, 1});
            for (int c = 0; c < space->components; c++) {
                double *values = state_values(state, piece.samples, c, n) + piece.point;
                dense_product(1, count, count, by_rows(modes + c * count, 0), table->value, count,
                              values, 0);
                for (int i = 0; i < count; i++)
                    values[i] *= space->physics->scale[c];
            }
        }
    }
    return state;
}

double *transfer_import(Pool *pool, const Space *space, const State *state)
{
    SCRATCH_POOL(scratch);
    const Mesh *mesh = space->setup->mesh;
    double *vector = NEW(pool, double, (size_t)state->time_grid->count * space->size);
    const double *projections[SHAPE_COUNT] = {0};
    for (int k = 0; k < mesh->element_count + mesh->face_count; k++) {
        Piece piece = piece_of(space, state, k);
        if (!piece.samples || piece.is_image)
            continue;
        if (!projections[piece.shape])
            projections[piece.shape] =
                basis_projection(scratch, piece.shape, state->order, space->order);
        int points = lattice_count(piece.shape, state->order),
            count = lattice_count(piece.shape, space->order);
        for (int c = 0; c < space->components; c++)
            for (int n = 0; n < state->time_grid->count; n++) {
                double *modes = &vector[(size_t)n * space->size + piece.unknown + c * count];
                const double *values = state_values(state, piece.samples, c, n) + piece.point;
                dense_product(1, count, points, by_rows(values, 0), projections[piece.shape], count,
                              modes, 0);
                for (int i = 0; i < count; i++)
                    modes[i] /= space->physics->scale[c];
            }
        for (size_t n = 0; n < (size_t)state->time_grid->count; n++)
            trace_rotation_apply(piece.turn, true, &vector[n * space->size + piece.unknown + count],
                                 (Strides){(size_t)count, 1});
    }
    halo_exchange(&space->pattern, COMBINE_SUM, state->time_grid->count, vector);
    return vector;
}

double *transfer_project(Pool *pool, const Problem *problem, const State *state)
{
    SCRATCH_POOL(scratch);
    return transfer_import(
        pool, problem->space,
        state_project(scratch, problem->space->setup, state, problem->time_grid));
}

/* What a state is made from. */
typedef struct {
    const PrescribedData *prescribed_data;
    bool guesses; /* adds boundary layers */
    const double
        *outer; /* if not null, the vector that they are added to, in place of the givens */
} Ingredients;

/* The state in the volume, and the trace on the sides. */
static void take_state(const Local *local, int p, double state[])
{
    const Reference *r = local->reference;
    int m = local->components, first = p < r->volume_points ? 0 : m;
    for (int c = 0; c < m; c++)
        state[c] = local->problem->space->physics->scale[c] *
                   local->values[(first + c) * r->points.count + p];
}

/* The scaled state times a quadrature weight, [components][points]. The weight is the element's own
 * in the volume, and the reference's on the sides, where the modes are then orthonormal. */
static Status sample_formulas(const Problem *problem, Ingredients from, int element, int instant,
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
            take_state(&local, p, point.state);
        if (from.guesses)
            wall_distance_for_guess(problem, element, instant, geometry->position[p], &point);
        (from.guesses ? physics->equations->guess : physics->equations->state)
            .real(physics, &point, state);
        if (isnan(state[0]) && fluid_has_refused(&physics->fluid)) {
            fluid_refuse(&physics->fluid, error);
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

static Status project_on_cells(const Problem *problem, Ingredients from, int instant,
                               double vector[], Error *error)
{
    const Space *space = problem->space;
    double *x = vector + (size_t)instant * space->size;
    fluid_forget_refusals();
    for (int e = 0, m = space->components; e < space->cell_count; e++) {
        SCRATCH_POOL(scratch);
        const Cell *cell = &space->cells[e];
        const Reference *r = cell->reference;
        int points = r->points.count;
        double *values = NEW(scratch, double, (m * points)),
               *interior = x + space->pattern.interior_start[e];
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
            trace_rotation_apply(cell->sides[s].turn, true, trace + side->modes,
                                 (Strides){(size_t)side->modes, 1});
        }
    }
    return STATUS_OK;
}

static Status project_formulas(const Problem *problem, Ingredients from, int instant,
                               double vector[], Error *error)
{
    const Space *space = problem->space;
    TRY(comm_agree(space_comm(space), project_on_cells(problem, from, instant, vector, error),
                   error));
    halo_clear_copies(&space->pattern, 1, vector + (size_t)instant * space->size);
    halo_exchange(&space->pattern, COMBINE_SUM, 1, vector + (size_t)instant * space->size);
    return STATUS_OK;
}

Status transfer_formulas(const Problem *problem, const PrescribedData *prescribed_data, int instant,
                         double vector[], Error *error)
{
    return project_formulas(problem, (Ingredients){.prescribed_data = prescribed_data}, instant,
                            vector, error);
}

Status transfer_guess(const Problem *problem, int instant, double vector[], Error *error)
{
    const Case *setup = problem->space->setup;
    bool guesses = setup->physics.equations->guess.real &&
                   instant >= problem->time_grid->fixed_count &&
                   prescribed_is_uniform(&setup->initial);
    return project_formulas(problem, (Ingredients){&setup->initial, guesses, NULL}, instant, vector,
                            error);
}

Status transfer_add_layers(const Problem *problem, double vector[], Error *error)
{
    SCRATCH_POOL(scratch);
    Ingredients from = {&problem->space->setup->initial, true,
                        pool_copy(scratch, vector, problem->size, sizeof *vector)};
    for (int n = problem->time_grid->fixed_count; n < problem->time_grid->count; n++)
        TRY(project_formulas(problem, from, n, vector, error));
    return STATUS_OK;
}

/* The filter keeps changes, which are counted from a held instant. */
static void confine(const Problem *problem, double vector[])
{
    SCRATCH_POOL(scratch);
    size_t size = (size_t)problem->space->size;
    if (!time_grid_is_oversampled(problem->time_grid))
        return;
    double *origin = NEW(scratch, double, size);
    memcpy(origin, vector, sizeof *vector * problem->time_grid->fixed_count * size);
    for (size_t i = 0; i < problem->size; i++)
        vector[i] -= origin[i % size];
    problem_filter(problem, vector);
    for (size_t i = 0; i < problem->size; i++)
        vector[i] += origin[i % size];
}

Status transfer_make_physical(const Problem *problem, double vector[], Error *error)
{
    SCRATCH_POOL(scratch);
    const Physics *physics = problem->space->physics;
    confine(problem, vector);
    Location wild = problem_find_wild_change(problem, vector, vector);
    if (wild.element == NONE)
        return STATUS_OK;
    State *uniform = state_of_rank(scratch, problem->space->setup->mesh, problem->space->partition,
                                   0, physics->components, time_grid_new(scratch, 0, 0, 0));
    for (int c = 0; c < physics->components; c++) {
        for (int64_t i = 0; i < uniform->elements.points; i++)
            state_values(uniform, &uniform->elements, c, 0)[i] = physics->stream.axial[c];
        for (int64_t i = 0; i < uniform->faces.points; i++)
            state_values(uniform, &uniform->faces, c, 0)[i] = physics->stream.axial[c];
    }
    const double *stream = transfer_project(scratch, problem, uniform);
    for (int tries = 0; tries < 30 && wild.element != NONE; tries++) {
        for (size_t i = (size_t)problem->time_grid->fixed_count * problem->space->size;
             i < problem->size; i++)
            vector[i] += 0.3 * (stream[i] - vector[i]);
        confine(problem, vector);
        wild = problem_find_wild_change(problem, vector, vector);
    }
    if (wild.element == NONE)
        return STATUS_OK;
    return FAIL(
        error,
        "the first state is not physical at %s, t = %g; make [initial] smoother there, or "
        "the mesh finer",
        mesh_element_position(problem->space->setup->mesh, wild.element).text,
        time_grid_part(problem->time_grid, problem->space->setup->element_rows[wild.element])
            ->times[wild.instant]);
}
