/* Derivatives of one number with respect to the state and to the mesh, taken backwards through an
 * element. See transposed.h for the word "pull". */
#pragma once

#include "hdg/transposed.h"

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
void adjoint_variables_add_to_nodes(const AdjointVariables *pulls, const Problem *problem,
                                    double nodes[][3]);

/* One thread's element, and the pulls of all that it holds. */
typedef struct {
    Local local, pulls;
    Geometry *geometry;                /* of pulls */
    double (*given)[PRESCRIBED_COUNT]; /* [points]: the pulls of those that the mesh gives */
} ReverseSweep;

ReverseSweep reverse_new(Pool *pool, const Problem *problem, int gradients);

/* Interpolates the state, and clears the pulls. */
void reverse_open(ReverseSweep *reverse, int element, int instant, const double state[]);

/* The transpose of local_point. */
void reverse_add_point(ReverseSweep *reverse, const QuadratureBlock *patch, int index,
                       const RealPoint *pull);

/* Takes the pulls of a point's given values, by their formulas, to those of its position. */
void reverse_add_prescribed(ReverseSweep *reverse, const PrescribedData *prescribed_data, int index,
                            const RealPoint *pull);

/* After the last point: the pulls of the values become those of the modes, which may be added to.
 */
void reverse_collect(ReverseSweep *reverse);

/* Adds the element's pulls to the sums. Those of its state are left out if the sums have none, and
 * then threads may close different elements. */
void reverse_close(ReverseSweep *reverse, const AdjointVariables *sums);

/* The same for the pulls of the geometry alone. */
void reverse_close_geometry(const ReverseSweep *reverse, const AdjointVariables *sums);

/* The values of rows of modes at the element's points, [rows][points], by a table of its basis. */
double *reverse_tabulate(Pool *pool, const Reference *reference, const double table[], int rows,
                         const double modes[]);
