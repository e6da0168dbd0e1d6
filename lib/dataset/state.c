/* The layout of a state, and its interpolation in time. */
#include "dataset/state.h"

#include <cblas.h>

static void allocate_values(Pool *pool, State *state)
{
    int64_t copies = (int64_t)state->components * state->timeline->count;
    state->elements.values = NEW(pool, double, copies * state->elements.points);
    state->faces.values = NEW(pool, double, copies * state->faces.points);
}

State *state_new(Pool *pool, const Mesh *mesh, int order, int components, const Timeline *timeline)
{
    State *state = NEW(pool, State, 1);
    *state = (State){order,
                     components,
                     timeline,
                     {.start = NEW(pool, int64_t, mesh->element_count + 1)},
                     {.start = NEW(pool, int64_t, mesh->face_count + 1)}};
    for (int e = 0; e < mesh->element_count; e++)
        state->elements.start[e + 1] = state->elements.points +=
            lattice_count(mesh->shapes[e], order);
    for (int f = 0; f < mesh->face_count; f++)
        state->faces.start[f + 1] = state->faces.points +=
            lattice_count(mesh_face_shape(mesh, f), order);
    allocate_values(pool, state);
    return state;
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
    size_t bytes = sizeof(double) * state->components * state->timeline->count;
    copy->elements.values =
        pool_copy(pool, state->elements.values, (size_t)state->elements.points, bytes);
    copy->faces.values = pool_copy(pool, state->faces.values, (size_t)state->faces.points, bytes);
    return copy;
}

static void resample(const State *from, const Samples *source, const double weights[],
                     const State *to, const Samples *target)
{
    int points = (int)source->points, instants = from->timeline->count;
    for (int c = 0; c < from->components; c++)
        cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, to->timeline->count, points,
                    instants, 1, weights, instants, state_values(from, source, c, 0), points, 0,
                    state_values(to, target, c, 0), points);
}

State *state_resample(Pool *pool, const State *state, const Timeline *timeline,
                      const double weights[])
{
    State *result = pool_copy(pool, state, 1, sizeof *state);
    result->timeline = timeline;
    allocate_values(pool, result);
    resample(state, &state->elements, weights, result, &result->elements);
    resample(state, &state->faces, weights, result, &result->faces);
    return result;
}
