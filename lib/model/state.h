/* A flow as datasets hold it: conserved variables in the case's units, at the lattice points of
 * every element and face. It does not depend on the solver's basis. */
#pragma once

#include "mesh/mesh.h"
#include "model/case.h"
#include "parallel/partition.h"
#include "physics/physics.h"
#include "time/time_grid.h"

typedef struct {
    int64_t points;
    int64_t *start; /* [elements or faces + 1]: the first point of each */
    double *values; /* [components][instants][points] */
} Samples;

typedef struct {
    int order, components;
    const TimeGrid *time_grid;
    Samples elements, faces;
    const Partition
        *partition; /* if not null, the elements and faces of other ranks have no points */
} State;

State *state_new(Pool *pool, const Mesh *mesh, int order, int components,
                 const TimeGrid *time_grid);

State *state_of_rank(Pool *pool, const Mesh *mesh, const Partition *partition, int order,
                     int components, const TimeGrid *time_grid);

static inline double *state_values(const State *state, const Samples *samples, int component,
                                   int instant)
{
    return samples->values +
           ((int64_t)component * state->time_grid->count + instant) * samples->points;
}

/* The static state of a flow at a point of the elements. The index `point` runs through all
 * instants. */
StaticState state_static_at(const State *state, const Physics *physics, int64_t point);

State *state_copy(Pool *pool, const State *state);

/* The state on another time grid. In each row, a new instant is a sum of the old instants with that
 * row's weights, which are [new instants][old instants]. */
State *state_resample(Pool *pool, const Case *setup, const State *state, const TimeGrid *time_grid,
                      const double *const weights[]);

/* Projects a state onto another time grid, keeping the frequencies that both grids have. */
State *state_project(Pool *pool, const Case *setup, const State *state, const TimeGrid *time_grid);

/* The state at one time, on the single-instant grid `time_level`. Each row's state is that of the
 * passage which lies `pitches` sectors further on. */
State *state_at(Pool *pool, const Case *setup, const State *state, const TimeGrid *time_level,
                double time, int pitches);

/* Transfers a state from the mesh of a case to another mesh, which repeats the same passages a
 * different number of times. The copies have the phase lags of the case's waves. */
const State *state_repeat(Pool *pool, const Case *from, const State *state, const Mesh *mesh);
