/* Boundary faces seen as solid bodies. One passage of a cascade may hold a blade's two sides a
 * pitch apart; such pieces are moved together across the periodic sides. */
#pragma once

#include "design/profile.h"
#include "mesh/periodic.h"

typedef struct {
    Group faces;
    Groups parts;            /* each is of one piece, once joined */
    Periodicity periodicity; /* of periodic sides that are rotations */
    double *angles;          /* [nodes]: a turn round that joins them, ... */
    double (*shifts)[3];     /* ... and a step after it */
    const Mesh *mesh;        /* the baseline, so joined */
} Body;

Body body_new(Pool *pool, const Mesh *baseline, Group faces, int pair_count,
              const FacePair pairs[]);

/* Another shape of the mesh, with the body's pieces joined. */
const Mesh *body_join(Pool *pool, const Body *body, const Mesh *mesh);

/* Turns a vector at a node of the joined body back to where that node lies in the mesh. */
void body_turn_back(const Body *body, int node, double vector[3]);

/* The transpose of body_join's derivative: adds the joined nodes' pulls to the mesh's. */
void body_reverse(const Body *body, const double joined[][3], double nodes[][3]);

/* Gauges all along each part that has two sides; a 3D body has none. Returns their count. */
int body_gauges(Pool *pool, const Body *body, Gauge **gauges);

/* Fails if two sides have crossed in that shape of the mesh, which folds no element. */
Status body_check_sides(const Body *body, const Mesh *mesh, Error *error);
