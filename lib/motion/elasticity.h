/* Mesh deformation by linear elasticity: the mesh is an elastic body that follows the prescribed
 * displacements of some nodes. node_constraints.h says how the other boundaries move. */
#pragma once

#include "motion/node_constraints.h"

typedef struct Elasticity Elasticity;

/* Assembles and factors the stiffness matrix. What `constraints` points to must outlive the
 * result. */
Status elasticity_new(Pool *pool, MotionConstraints constraints, Elasticity **elasticity,
                      Error *error);

/* On entry `nodes` has the prescribed displacements, and on return the displacements of all
 * nodes. They are curved along the passage coordinates, so that a node which slides on a surface
 * of revolution stays on it. */
Status elasticity_deform(const Elasticity *elasticity, double nodes[][3], Error *error);

/* The first step of the reverse mode of elasticity_deform, about the mesh `deformed` that it
 * gave. On entry `nodes` has the gradient of a function with respect to all nodes, which acts as
 * a load. On return it has the reactions: the gradient with respect to each boundary node when
 * the rest of the mesh follows, and zero at free nodes. */
Status elasticity_reactions(const Elasticity *elasticity, const Mesh *deformed, double nodes[][3],
                            Error *error);

/* The second step: turns the reactions, in place, into the gradient with respect to the
 * prescribed displacements. */
void elasticity_prescribed_reverse(const Elasticity *elasticity, const Mesh *deformed,
                                   double nodes[][3]);
