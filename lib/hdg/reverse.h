/* Derivatives of one number with respect to the state and to the mesh, taken backwards through an
 * element. See transposed.h for the word "pull". */
#pragma once

#include "hdg/local.h"

/* One thread's element, and the pulls of all that it holds. */
typedef struct {
    Local local, pulls;
    Geometry *geometry; /* of pulls */
    PointData *given;   /* [points]: the pulls of those that the mesh gives */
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
