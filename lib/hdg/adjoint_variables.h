/* The adjoint variables of a whole problem: the derivatives of one scalar with respect to the state
 * and to the mesh. The reverse sweep of each element adds to them. */
#pragma once

#include "hdg/reverse.h"

/* What is summed over a whole problem. */
typedef struct {
    double *state; /* a vector of the problem */
    /* [instants], over mesh->element_nodes, so that each element has its own */
    Placement *placements;
    /* [instants][elements][points], of the wall distances. They reach other elements, so they wait
     * for adjoint_variables_add_to_nodes. Null if the equations have none. */
    double *distances;
} AdjointVariables;

AdjointVariables adjoint_variables_new(Pool *pool, const Problem *problem);

/* Takes the placements back through the motion, and adds to the pulls of the mesh's nodes. */
void adjoint_variables_add_to_nodes(const AdjointVariables *adjoints, const Problem *problem,
                                    double nodes[][3]);

/* Adds the element's pulls to the sums. Those of its state are left out if the sums have none, and
 * then threads may close different elements. */
void reverse_finish(ReverseSweep *sweep, const AdjointVariables *sums);

/* The same for the pulls of the geometry alone. */
void reverse_finish_geometry(const ReverseSweep *sweep, const AdjointVariables *sums);
