/* A gust, by the split-velocity method (Wales, Jones and Gaitonde, 2015).
 *
 * The velocity is v + g, where the gust g is prescribed everywhere, and the conserved variables
 * hold v alone. The gust convects them as a mesh that moves at -g would, so a point's grid velocity
 * is the mesh's less g, and the fluxes and the walls need no change. Only what the body scatters is
 * left for the mesh to resolve. */
#pragma once

#include "physics/kernels/flow.h"

/* The momentum equation gains -density (v - V).grad g, with the free stream's velocity V. That is
 * all of the gust's acceleration if the gust drifts with the stream; of any other gust, the rest is
 * taken to be kept up by a body force. The term in div g takes that divergence out of the fluxes.
 * So the free stream with any gust is a solution. */
static inline void add_gust_source(int dim, const Physics *physics, const Point *point,
                                   const Flow *flow, scalar source[])
{
    scalar divergence = 0;
    for (int i = 0; i < dim; i++) {
        scalar force = 0;
        for (int j = 0; j < dim; j++)
            force -= flow->gas.density * (flow->velocity[j] - physics->stream.velocity[j]) *
                     point->prescribed[gust_slot(i, j)];
        source[1 + i] += force;
        source[dim + 1] += force * flow->velocity[i];
        divergence += point->prescribed[gust_slot(i, i)];
    }
    for (int c = 0; c < physics->components; c++)
        source[c] += divergence * point->state[c];
}

/* The Galilean transformation of conserved variables, or of their flux or their change. */
static inline void add_velocity(int dim, const scalar velocity[], scalar values[])
{
    values[dim + 1] +=
        dot(dim, velocity, values + 1) + 0.5 * values[0] * dot(dim, velocity, velocity);
    for (int d = 0; d < dim; d++)
        values[1 + d] += values[0] * velocity[d];
}

/* Changes a point from the split velocity v to the whole velocity v + g. */
static inline void add_gust(int dim, Point *point)
{
    const scalar *gust = &point->prescribed[PRESCRIBED_GUST];
    add_velocity(dim, gust, point->state);
    add_velocity(dim, gust, point->trace);
    add_velocity(dim, gust, point->flux);
    for (int j = 0; j < dim; j++) {
        point->grid_velocity[j] += gust[j];
        add_velocity(dim, gust, point->gradient[j]);
        for (int i = 0; i < dim; i++) {
            point->gradient[j][1 + i] += point->state[0] * point->prescribed[gust_slot(i, j)];
            point->gradient[j][dim + 1] += point->state[1 + i] * point->prescribed[gust_slot(i, j)];
        }
    }
}

/* DEFINE_KERNEL for an output, whose body sees the flow with its gust. */
#define DEFINE_OUTPUT_KERNEL(name)                                                       \
    static inline void name##_whole(int dim, const Physics *physics, const Point *point, \
                                    scalar out[]);                                       \
    DEFINE_KERNEL(name)                                                                  \
    {                                                                                    \
        Point whole;                                                                     \
        if (physics->has_gust) {                                                         \
            whole = *point;                                                              \
            add_gust(dim, &whole);                                                       \
        }                                                                                \
        name##_whole(dim, physics, physics->has_gust ? &whole : point, out);             \
    }                                                                                    \
    static inline void name##_whole(int dim, const Physics *physics, const Point *point, \
                                    scalar out[])
