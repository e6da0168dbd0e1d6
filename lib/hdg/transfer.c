/* Changes between the modal basis of a vector and the nodal values of a state. */
#include "hdg/transfer.h"

#include "linear/dense.h"

/* Where an element or a face lies in a vector, and in a state. */
typedef struct {
    Shape shape;
    int symmetry, unknown;
    const Samples *samples;
    int64_t point;
    int row;
    const TraceRotation *rotation;
    bool is_image; /* a periodic image, which shares its partner's trace */
} Entity;

/* Entity k counts the mesh's elements and then its faces. One of another rank has no samples. */
static Entity entity_of(const Space *space, const State *state, int k)
{
    const Mesh *mesh = space->mesh;
    int f = k - mesh->element_count;
    int cell = space_cell(space, f < 0 ? k : mesh->faces[f].element[0]);
    if (cell == NONE)
        return (Entity){0};
    if (f < 0)
        return (Entity){.shape = mesh->shapes[k],
                        .unknown = space->pattern.interior_start[cell],
                        .samples = &state->elements,
                        .point = state->elements.start[k],
                        .row = space->cells[cell].row};
    const Side *side = space_side(space, f);
    return (Entity){.shape = mesh_face_shape(mesh, f),
                    .symmetry = side->symmetry,
                    .unknown = space->pattern.block_start[side->trace],
                    .samples = &state->faces,
                    .point = state->faces.start[f],
                    .row = space->cells[cell].row,
                    .rotation = side->rotation,
                    .is_image = space->trace_faces[side->trace] != f};
}

/* The lattice of nodes, in the coordinates of a trace that this symmetry leads to. */
static Points oriented_lattice(Pool *pool, Shape shape, int order, int symmetry)
{
    Points lattice = points_lattice(pool, shape, order);
    Points oriented = points_lattice(pool, shape, order);
    if (symmetry)
        for (int i = 0; i < lattice.count; i++)
            shape_symmetry_point(shape, symmetry, lattice.at[i], oriented.at[i]);
    return oriented;
}

State *transfer_export(Pool *pool, const Space *space, const TimeGrid *time_grid,
                       const double vector[])
{
    SCRATCH_POOL(scratch);
    const Mesh *mesh = space->mesh;
    State *state =
        state_of_rank(pool, mesh, space->partition, space->order, space->components, time_grid);
    Tabulation tables[SHAPE_COUNT][MAX_SYMMETRIES] = {0};
    for (int k = 0; k < mesh->element_count + mesh->face_count; k++) {
        Entity entity = entity_of(space, state, k);
        if (!entity.samples)
            continue;
        Tabulation *table = &tables[entity.shape][entity.symmetry];
        if (!table->value)
            *table =
                basis_modal(scratch, entity.shape, space->order,
                            oriented_lattice(scratch, entity.shape, space->order, entity.symmetry));
        for (int n = 0, count = table->points; n < time_grid->count; n++) {
            SCRATCH_POOL(copy);
            size_t own = (size_t)fmin(n, time_grid_part(time_grid, entity.row)->count - 1);
            double *modes = pool_copy(copy, &vector[own * space->size + entity.unknown],
                                      (size_t)space->components * count, sizeof *vector);
            trace_rotation_apply(entity.rotation, false, modes + count,
                                 (Strides){(size_t)count, 1});
            for (int c = 0; c < space->components; c++) {
                double *values = state_values(state, entity.samples, c, n) + entity.point;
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
    const Mesh *mesh = space->mesh;
    double *vector = NEW(pool, double, (size_t)state->time_grid->count * space->size);
    const double *projections[SHAPE_COUNT] = {0};
    for (int k = 0; k < mesh->element_count + mesh->face_count; k++) {
        Entity entity = entity_of(space, state, k);
        if (!entity.samples || entity.is_image)
            continue;
        if (!projections[entity.shape])
            projections[entity.shape] =
                basis_projection(scratch, entity.shape, state->order, space->order);
        int points = lattice_count(entity.shape, state->order);
        int count = lattice_count(entity.shape, space->order);
        for (int c = 0; c < space->components; c++)
            for (int n = 0; n < state->time_grid->count; n++) {
                double *modes = &vector[(size_t)n * space->size + entity.unknown + c * count];
                const double *values = state_values(state, entity.samples, c, n) + entity.point;
                dense_product(1, count, points, by_rows(values, 0), projections[entity.shape],
                              count, modes, 0);
                for (int i = 0; i < count; i++)
                    modes[i] /= space->physics->scale[c];
            }
        for (size_t n = 0; n < (size_t)state->time_grid->count; n++)
            trace_rotation_apply(entity.rotation, true,
                                 &vector[n * space->size + entity.unknown + count],
                                 (Strides){(size_t)count, 1});
    }
    halo_exchange(&space->pattern, REDUCE_SUM, state->time_grid->count, vector);
    return vector;
}

double *transfer_project(Pool *pool, const Problem *problem, const State *state)
{
    SCRATCH_POOL(scratch);
    return transfer_import(
        pool, problem->space,
        state_project(scratch, problem->space->setup, state, problem->time_grid));
}
