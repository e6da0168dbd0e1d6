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
    const Partition *partition; /* if not null, those of other ranks have no points */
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

/* Of a flow, at a point of the elements, counted through all instants. */
StaticState state_static_at(const State *state, const Physics *physics, int64_t point);

State *state_copy(Pool *pool, const State *state);

/* The state at other instants. In each row of the case, each is a sum of the old ones with that
 * row's weights, [new instants][old ones]. */
State *state_resample(Pool *pool, const Case *setup, const State *state, const TimeGrid *time_grid,
                      const double *const weights[]);

/* With the frequencies that both timelines have. */
State *state_project(Pool *pool, const Case *setup, const State *state, const TimeGrid *time_grid);

/* At one time, as the only instant of a timeline; and in each row's passage that many pitches on.
 */
State *state_at(Pool *pool, const Case *setup, const State *state, const TimeGrid *moment,
                double time, int pitches);

/* From the mesh of one case to that of another, which repeats the same passages a different number
 * of times. The copies lag as the first case's waves do. */
const State *state_repeat(Pool *pool, const Case *from, const State *state, const Mesh *mesh);
