/* Reverse-mode differentiation through one element, with respect to its state and its nodes.
 *
 * The adjoint of a variable is the derivative of one scalar, such as an objective, with respect to
 * that variable. A sweep calls reverse_begin, reverse_add_point for each point, reverse_to_modes,
 * and last reverse_finish of hdg/adjoint_variables.h. */
#pragma once

#include "hdg/local.h"

/* One thread's current element, and the adjoints of all that it holds. */
typedef struct {
    Local local, adjoints;
    Geometry *geometry_adjoint;
    PointData *prescribed_adjoint; /* [points]: the adjoints of the values that the mesh gives */
} ReverseSweep;

ReverseSweep reverse_new(Pool *pool, const Problem *problem, int gradients);

/* Selects an element, interpolates the state, and clears the adjoints. */
void reverse_begin(ReverseSweep *sweep, int element, int instant, const double state[]);

/* Reverse mode of local_point: adds the adjoints of a point's members. */
void reverse_add_point(ReverseSweep *sweep, const QuadratureBlock *block, int index,
                       const RealPoint *adjoint);

/* Takes the adjoints of a point's prescribed values through their formulas to the adjoint of its
 * position. */
void reverse_add_prescribed(ReverseSweep *sweep, const PrescribedData *prescribed_data, int index,
                            const RealPoint *adjoint);

/* After the last point, takes the adjoints of the values to those of the modes. The caller may then
 * add to the adjoints of the modes. */
void reverse_to_modes(ReverseSweep *sweep);
