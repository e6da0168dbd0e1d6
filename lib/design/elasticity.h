/* The mesh as a linearly elastic body, which follows its driven nodes. See supports.h for the other
 * boundaries. */
#pragma once

#include "mesh/periodic.h"

typedef struct Elasticity Elasticity;

/* Factors the stiffness. `driven` marks nodes. The mesh must outlive the result. */
Status elasticity_new(Pool *pool, const Mesh *mesh, const bool driven[], int pair_count,
                      const FacePair pairs[], Elasticity **elasticity, Error *error);

/* From the displacements of the driven nodes to those of all, in place. */
Status elasticity_extend(const Elasticity *elasticity, double nodes[][3], Error *error);

/* Its transpose, in two steps, in place. The first loads the nodes with these forces, and leaves
 * the force on each support: for every boundary node, the derivative with respect to its position
 * when the mesh follows. The second keeps what acts on the driven displacements. */
Status elasticity_react(const Elasticity *elasticity, double nodes[][3], Error *error);
void elasticity_confine(const Elasticity *elasticity, double nodes[][3]);
