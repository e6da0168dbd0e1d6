/* Derivatives of one number with respect to the state and to the mesh, taken backwards through an
 * element. See transposed.h for the word "pull". */
#pragma once

#include "hdg/local.h"

/* One thread's element, and the pulls of all that it holds. */
typedef struct {
    Local local, adjoints;
    Geometry *geometry_adjoint;    /* of pulls */
    PointData *prescribed_adjoint; /* [points]: the pulls of those that the mesh gives */
} ReverseSweep;

ReverseSweep reverse_new(Pool *pool, const Problem *problem, int gradients);

/* Interpolates the state, and clears the pulls. */
void reverse_begin(ReverseSweep *sweep, int element, int instant, const double state[]);

/* The transpose of local_point. */
void reverse_add_point(ReverseSweep *sweep, const QuadratureBlock *block, int index,
                       const RealPoint *adjoint);

/* Takes the pulls of a point's given values, by their formulas, to those of its position. */
void reverse_add_prescribed(ReverseSweep *sweep, const PrescribedData *prescribed_data, int index,
                            const RealPoint *adjoint);

/* After the last point: the pulls of the values become those of the modes, which may be added to.
 */
void reverse_to_modes(ReverseSweep *sweep);
