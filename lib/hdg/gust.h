/* The gradient of a gust: see physics/kernels/gust.h for its use.
 *
 * The equations take the gradient in the weak sense, from the gust's values at an element's
 * quadrature points. Its divergence is then exactly the one that the quadrature finds in the
 * fluxes, however coarse the element, and a gust may have a sharp edge. Samples of a flow
 * differentiate the formulas instead. */
#pragma once

#include "hdg/local.h"

/* Sets the gust's gradient at each of an element's points, from its velocities there. */
void gust_differentiate(const Reference *reference, const Geometry *geometry,
                        PointData prescribed[]);

/* Subtracts from the trace equations of an interior side the flux of the free stream that the gust
 * carries across. The two sides' fluxes should cancel anyway, but the two elements of a triangular
 * face have different quadrature points on it, and would disagree. */
void gust_remove_side_flux(Local *local, const QuadratureBlock *block);

/* Sets the gust at a point that problem_locate has placed, and subtracts it from the grid
 * velocity. */
void gust_sample(const Local *local, RealPoint *point);

/* Reverse mode of gust_sample: adds to the adjoint of the point's position. */
void gust_sample_reverse(const Local *local, const double position[3], const RealPoint *adjoint,
                         double position_adjoint[3]);
