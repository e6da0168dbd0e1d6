/* The boundary conditions of mesh deformation: how each node may move when a shape changes.
 *
 * The nodes of a design's faces have prescribed displacements. The flat faces of a boundary that
 * touches a design slide in their plane, as the symmetry plane at a wing's root does. About a
 * machine axis, surfaces of revolution slide in themselves instead. Periodic images move
 * together, and are otherwise free. All other boundaries are fixed. */
#pragma once

#include "design/passage_coordinates.h"
#include "mesh/periodic.h"

typedef enum {
    FACE_DEFAULT, /* the face is fixed, unless it is flat and its boundary touches a design */
    FACE_FIXED,   /* the nodes are fixed, even those of a design */
    FACE_SLIDES_ROUND_AXIS, /* the face slides round the axis */
    FACE_SLIDES_AT_SPAN,    /* the face slides at constant span, as a hub or a shroud */
} FaceConstraint;

typedef struct {
    const Mesh *mesh;
    int pair_count;
    const FacePair *pairs;
    const bool *is_prescribed; /* [nodes]: whether a design prescribes the displacement */
    const PassageCoordinates *const *coordinates; /* [nodes]: those of the node's blade row */
    const FaceConstraint *face_constraints;       /* [faces] */
} MotionConstraints;

/* Periodic images share one master node. Only `master` and `angle` are set for every node; the
 * other members are set for masters alone. */
typedef struct {
    int master;
    double angle;         /* from the master to this node, round the axis */
    int prescribed_count; /* the images whose displacement is prescribed */
    int dof_count;        /* free directions, in which elasticity decides; 0 if prescribed */
    int normal_count;     /* the planes in which the node must stay */
    double axes[3][3];    /* orthonormal: the planes' normals first, the free directions last */
} NodeConstraint;

/* Returns one constraint for each node of the mesh. */
NodeConstraint *node_constraints_new(Pool *pool, const MotionConstraints *constraints);

/* The k-th free direction of a master node. */
static inline const double *node_free_direction(const NodeConstraint *constraint, int dim, int k)
{
    return constraint->axes[dim - constraint->dof_count + k];
}

/* Projects a vector onto the node's sliding planes. */
void node_constraint_project(const NodeConstraint *constraint, double vector[3]);
