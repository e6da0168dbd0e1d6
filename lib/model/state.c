/* The layout of a state, and its interpolation in time. */
#include "model/state.h"

#include "linear/dense.h"
#include "model/rows.h"

#include <cblas.h>
#include <string.h>

static void allocate_values(Pool *pool, State *state)
{
    int64_t copies = (int64_t)state->components * state->time_grid->count;
    state->elements.values = NEW(pool, double, copies * state->elements.points);
    state->faces.values = NEW(pool, double, copies * state->faces.points);
}

State *state_of_rank(Pool *pool, const Mesh *mesh, const Partition *partition, int order,
                     int components, const TimeGrid *time_grid)
{
    State *state = NEW(pool, State, 1);
    *state = (State){.order = order,
                     .components = components,
                     .time_grid = time_grid,
                     .elements.start = NEW(pool, int64_t, mesh->element_count + 1),
                     .faces.start = NEW(pool, int64_t, mesh->face_count + 1),
                     .partition = partition};
    for (int e = 0; e < mesh->element_count; e++)
        state->elements.start[e + 1] = state->elements.points +=
            partition_owns(partition, e) ? lattice_count(mesh->shapes[e], order) : 0;
    for (int f = 0; f < mesh->face_count; f++)
        state->faces.start[f + 1] = state->faces.points +=
            partition_owns(partition, mesh->faces[f].element[0])
                ? lattice_count(mesh_face_shape(mesh, f), order)
                : 0;
    allocate_values(pool, state);
    return state;
}

State *state_new(Pool *pool, const Mesh *mesh, int order, int components, const TimeGrid *time_grid)
{
    return state_of_rank(pool, mesh, NULL, order, components, time_grid);
}

StaticState state_static_at(const State *state, const Physics *physics, int64_t point)
{
    double values[MAX_COMPONENTS] = {0};
    for (int c = 0; c < state->components; c++)
        values[c] = state_values(state, &state->elements, c, 0)[point];
    return physics_static_state(physics, values);
}

State *state_copy(Pool *pool, const State *state)
{
    State *copy = pool_copy(pool, state, 1, sizeof *state);
    size_t bytes = sizeof(double) * state->components * state->time_grid->count;
    copy->elements.values =
        pool_copy(pool, state->elements.values, (size_t)state->elements.points, bytes);
    copy->faces.values = pool_copy(pool, state->faces.values, (size_t)state->faces.points, bytes);
    return copy;
}

/* Resamples one element or face. The instants beyond its row's count repeat the row's last instant.
 */
static void resample(const State *from, const Samples *source, int origin, const double weights[],
                     int row, const State *to, const Samples *target, int item)
{
    int points = (int)(target->start[item + 1] - target->start[item]);
    int old_count = time_grid_part(from->time_grid, row)->count,
        new_count = time_grid_part(to->time_grid, row)->count;
    for (int c = 0; c < from->components && points; c++)
        for (int n = 0; n < to->time_grid->count; n++)
            dense_product(1, points, old_count,
                          by_rows(&weights[(n < new_count ? n : new_count - 1) * old_count], 0),
                          state_values(from, source, c, 0) + source->start[origin],
                          (int)source->points, state_values(to, target, c, n) + target->start[item],
                          0);
}

State *state_resample(Pool *pool, const Case *setup, const State *state, const TimeGrid *time_grid,
                      const double *const weights[])
{
    State *result = pool_copy(pool, state, 1, sizeof *state);
    result->time_grid = time_grid;
    allocate_values(pool, result);
    for (int e = 0; e < setup->mesh->element_count; e++)
        resample(state, &state->elements, e, weights[setup->element_rows[e]],
                 setup->element_rows[e], result, &result->elements, e);
    for (int f = 0; f < setup->mesh->face_count; f++)
        resample(state, &state->faces, f, weights[case_face_row(setup, f)], case_face_row(setup, f),
                 result, &result->faces, f);
    return result;
}

State *state_project(Pool *pool, const Case *setup, const State *state, const TimeGrid *time_grid)
{
    SCRATCH_POOL(scratch);
    const double **weights = NEW(scratch, const double *, setup->row_count);
    for (int r = 0; r < setup->row_count; r++)
        weights[r] = time_grid_projection(scratch, time_grid_part(state->time_grid, r),
                                          time_grid_part(time_grid, r));
    return state_resample(pool, setup, state, time_grid, weights);
}

State *state_at(Pool *pool, const Case *setup, const State *state, const TimeGrid *time_level,
                double time, int pitches)
{
    SCRATCH_POOL(scratch);
    const double **weights = NEW(scratch, const double *, setup->row_count);
    for (int r = 0; r < setup->row_count; r++)
        weights[r] =
            row_interpolation_weights(scratch, &setup->rows[r], time_grid_part(state->time_grid, r),
                                      time, pitches * setup->rows[r].passages);
    return state_resample(pool, setup, state, time_level, weights);
}

/* The matrix that takes a row's values at its instants to those of a later passage. */
static const double *phase_lag_matrix(Pool *pool, const Row *row, const TimeGrid *time_grid,
                                      int pitches)
{
    double *matrix = NEW(pool, double, (time_grid->count * time_grid->count));
    for (int n = 0; n < time_grid->count; n++)
        memcpy(&matrix[n * time_grid->count],
               row_interpolation_weights(pool, row, time_grid, time_grid->times[n], pitches),
               time_grid->count * sizeof *matrix);
    return matrix;
}

/* The momentum of a passage's copy rotates with the copy. */
static void rotate_momentum(const Case *setup, PeriodicTransform transform, const State *state,
                            const Samples *part, int item)
{
    if (!transform.periodicity.is_rotational || !setup->physics.equations->is_flow)
        return;
    for (int n = 0; n < state->time_grid->count; n++) {
        double *const momentum[3] = {state_values(state, part, 1, n),
                                     state_values(state, part, 2, n),
                                     state_values(state, part, 3, n)};
        for (int64_t i = part->start[item]; i < part->start[item + 1]; i++)
            transform_components(transform, setup->physics.dim, momentum, i);
    }
}

/* Every sector begins with its passage, and a face's first element is the same in each copy. */
const State *state_repeat(Pool *pool, const Case *from, const State *state, const Mesh *mesh)
{
    SCRATCH_POOL(scratch);
    const Mesh *passage = mesh->passage ? mesh->passage : mesh;
    bool is_same = mesh->element_count == from->mesh->element_count;
    for (int e = 0; is_same && mesh->origins && e < mesh->element_count; e++)
        is_same = mesh->origins[e].element == from->mesh->origins[e].element;
    if (is_same)
        return state;
    State *result = state_new(pool, mesh, state->order, state->components, state->time_grid);
    const double *weights = NULL;
    for (int e = 0, row = NONE, copy = NONE; e < mesh->element_count; e++) {
        Origin origin = mesh->origins ? mesh->origins[e] : (Origin){e, 0};
        if (row != from->element_rows[origin.element] || copy != origin.copy) {
            row = from->element_rows[origin.element];
            copy = origin.copy;
            pool_clear(scratch);
            weights = phase_lag_matrix(scratch, &from->rows[row],
                                       time_grid_part(state->time_grid, row), copy);
        }
        resample(state, &state->elements, origin.element, weights, row, result, &result->elements,
                 e);
        PeriodicTransform transform = {from->periodicity, copy * from->rows[row].pitch};
        rotate_momentum(from, transform, result, &result->elements, e);
        for (int s = 0; s < shapes[mesh->shapes[e]].side_count; s++) {
            int face = mesh->element_faces[e][s];
            if (mesh->faces[face].element[0] != e || mesh->faces[face].side[0] != s)
                continue;
            resample(state, &state->faces, passage->element_faces[origin.element][s], weights, row,
                     result, &result->faces, face);
            rotate_momentum(from, transform, result, &result->faces, face);
        }
    }
    return result;
}
