/* The mesh as a linearly elastic body, which follows its driven nodes. See supports.h for the other
 * boundaries. */
#pragma once

#include "motion/node_constraints.h"

typedef struct Elasticity Elasticity;

/* Factors the stiffness. What the mounting points to must outlive the result. */
Status elasticity_new(Pool *pool, MotionConstraints mounting, Elasticity **elasticity,
                      Error *error);

/* From the displacements of the driven nodes to those of all, in place. They come out bent along
 * the charts, so that what slides on a surface of revolution stays on it. */
Status elasticity_extend(const Elasticity *elasticity, double nodes[][3], Error *error);

/* The transpose of its derivative where it has given the mesh `shaped`, in two steps, in place. The
 * first loads the nodes with these forces, and leaves the force on each support: for every boundary
 * node, the derivative with respect to its position when the mesh follows. The second keeps what
 * acts on the driven displacements. */
Status elasticity_react(const Elasticity *elasticity, const Mesh *shaped, double nodes[][3],
                        Error *error);
void elasticity_confine(const Elasticity *elasticity, const Mesh *shaped, double nodes[][3]);
