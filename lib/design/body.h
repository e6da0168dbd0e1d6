/* Boundary faces seen as solid bodies. In one passage of a cascade, the pressure and suction
 * sides of a blade may lie a pitch apart. Such pieces are joined: each node x is moved to
 * R(angle) x + translation, so that the pieces meet across the periodic boundaries. */
#pragma once

#include "design/profile.h"
#include "mesh/periodic.h"

typedef struct {
    Group faces;
    Groups parts;              /* the connected components of the faces, once joined */
    Periodicity axis;          /* the axis of R, if the periodicity is rotational */
    double *rotation_angles;   /* [nodes], in radians */
    double (*translations)[3]; /* [nodes] */
    const Mesh *mesh;          /* the baseline mesh, with the pieces joined */
} Body;

/* `pairs` are the periodic face pairs of the mesh. */
Body body_new(Pool *pool, const Mesh *baseline, Group faces, int pair_count,
              const FacePair pairs[]);

/* Returns a copy of `mesh`, which is the baseline or a deformation of it, with the body's pieces
 * joined. */
const Mesh *body_join(Pool *pool, const Body *body, const Mesh *mesh);

/* Applies the inverse of a node's rotation R to a vector, which takes the vector from the joined
 * body to the mesh. */
void body_unrotate(const Body *body, int node, double vector[3]);

/* The reverse mode of body_join: nodes_adjoint += R^T joined_adjoint at each node. */
void body_join_reverse(const Body *body, const double joined_adjoint[][3],
                       double nodes_adjoint[][3]);

/* Makes thicknesses along the chord of each part, wherever the part has two sides, and returns
 * their count. A 3D body gets none. */
int body_thicknesses(Pool *pool, const Body *body, Thickness **thicknesses);

/* Fails if the two sides of a body cross in the deformed mesh. No element folds when they do, so
 * the Jacobians do not show it. */
Status body_check_sides(const Body *body, const Mesh *mesh, Error *error);
