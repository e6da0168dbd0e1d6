/* The gradient of a gust: see physics/kernels/gust.h for its use.
 *
 * The equations take it in the weak sense, from the gust's values at an element's points. Its
 * divergence is then the very one that the quadrature finds in the fluxes, however coarse the
 * element, and a gust may have a sharp edge. Samples of a flow take the formulas' own. */
#pragma once

#include "hdg/local.h"

/* Sets the gradient from the velocities. */
void gust_differentiate(const Reference *reference, const Geometry *geometry,
                        PointData prescribed[]);

/* The two elements of a triangular face have different points on it, and would disagree on how much
 * of the free stream the gust carries across. So each leaves that flux out of the face's equations,
 * where the two should cancel anyway. This takes it out of those of an inner side. */
void gust_remove_side_flux(Local *local, const QuadratureBlock *block);

/* Gives a located point of an element its gust, which also changes its grid velocity. */
void gust_sample(const Local *local, RealPoint *point);

/* Its transpose, which adds to the pull of the point's position. */
void gust_sample_reverse(const Local *local, const double position[3], const RealPoint *adjoint,
                         double position_adjoint[3]);
