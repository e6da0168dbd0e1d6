/* A ray that leaves a boundary face, and walks from element to element. */
#pragma once

#include "mesh/periodic.h"

/* What rays through one mesh share. */
typedef struct {
    const Mesh *mesh;
    const FacePair **pairs;           /* [faces]: null unless the face is periodic */
    double *projections[SHAPE_COUNT]; /* from the nodes of an element to its modes */
} RayTracer;

RayTracer ray_tracer_new(Pool *pool, const Mesh *mesh, int pair_count, const FacePair pairs[]);

/* basis_nodal at the mesh's order, without inverting a matrix each time. */
Tabulation ray_tracer_nodal(Pool *pool, const RayTracer *tracer, Shape shape, Points points);

/* The ray's piece in one element. It is straight in the reference shape, and starts along the
 * ray's direction, so it bends a little with a curved element. */
typedef struct {
    int element, exit;     /* the latter is the side through which it leaves */
    double from[3], to[3]; /* in reference coordinates */
    double direction[3];
    PeriodicTransform
        turn; /* of all vectors since the start, by the periodic sides that it has crossed */
} Ray;

/* The first piece, from a point of an element's reference shape. The nodes lie at `nodes`. */
Ray ray_start(const RayTracer *tracer, const double nodes[][3], int element, const double at[3],
              const double direction[3]);

/* Goes on to the next piece. False at a boundary that is not periodic, where the ray stays. */
bool ray_advance(const RayTracer *tracer, const double nodes[][3], Ray *ray);
