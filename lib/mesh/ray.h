/* Ray tracing: a ray leaves a boundary face, and walks from element to element. */
#pragma once

#include "mesh/periodic.h"

/* The data that all rays through one mesh use. */
typedef struct {
    const Mesh *mesh;
    const FacePair **pairs;           /* [faces]: null unless the face is periodic */
    double *projections[SHAPE_COUNT]; /* from the nodes of an element to its modes */
} RayTracer;

RayTracer ray_tracer_new(Pool *pool, const Mesh *mesh, int pair_count, const FacePair pairs[]);

/* The same table as basis_nodal gives at the mesh's order, without inverting a matrix each time. */
Tabulation ray_tracer_nodal(Pool *pool, const RayTracer *tracer, Shape shape, Points points);

/* The segment of a ray in one element. It is straight in the reference shape, and starts along the
 * ray's direction, so it bends a little with a curved element. */
typedef struct {
    int element, exit;     /* `exit` is the side through which the ray leaves */
    double from[3], to[3]; /* in reference coordinates */
    double direction[3];
    PeriodicTransform rotation; /* accumulated over the periodic boundaries that it has crossed */
} Ray;

/* The first segment, from the reference coordinates `at` in an element. The mesh's nodes lie at
 * `nodes`. */
Ray ray_start(const RayTracer *tracer, const double nodes[][3], int element, const double at[3],
              const double direction[3]);

/* Moves on to the next segment. Returns false, and leaves the ray as it is, at a boundary that is
 * not periodic. */
bool ray_advance(const RayTracer *tracer, const double nodes[][3], Ray *ray);
