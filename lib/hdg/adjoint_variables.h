/* The adjoint variables of a whole problem: the derivatives of one scalar with respect to the state
 * and to the mesh. The reverse sweep of each element adds to them. */
#pragma once

#include "hdg/reverse.h"

typedef struct {
    double *state; /* a vector of the problem */
    /* [instants]. Each is indexed like mesh->element_nodes, so that every element has its own copy
     * of a node and threads do not collide. */
    Placement *placements;
    /* The adjoints of the wall distances, [instants][elements][points]; null if the equations use
     * none. A distance depends on other elements' nodes, so these wait for
     * adjoint_variables_add_to_nodes. */
    double *distances;
} AdjointVariables;

AdjointVariables adjoint_variables_new(Pool *pool, const Problem *problem);

/* Takes the adjoints of the node positions and velocities back through the mesh motion, and adds
 * the result to `nodes`, the derivatives with respect to the mesh's nodes. */
void adjoint_variables_add_to_nodes(const AdjointVariables *adjoints, const Problem *problem,
                                    double nodes[][3]);

/* Ends an element's sweep, and adds its adjoints to `sums`. If sums->state is null, the state's
 * adjoints are left out, and then threads may finish different elements at once. */
void reverse_finish(ReverseSweep *sweep, const AdjointVariables *sums);

/* Adds only the adjoints of the element's geometry to `sums`. */
void reverse_finish_geometry(const ReverseSweep *sweep, const AdjointVariables *sums);
