/* The residual of the hybridisable discontinuous Galerkin (HDG) method: Chaurasia (2014), equation
 * 2.14.
 *
 * The conservation law is du/dt + div F(u, q) = s(u, q), where q = grad u and F is relative to the
 * moving mesh. The unknowns are the state u in each element K and the trace uhat on each face;
 * hdg/geometry.h eliminates q. Let ( , ) integrate over K and < , > over faces, with test functions
 * phi and mu. At instant n:
 *
 *     element        sum_k D_nk (u_k, phi)_k - (F, grad phi) - (s, phi) + <fhat, phi> = 0
 *     interior face  <fhat of one side + fhat of the other, mu> = 0
 *     boundary face  <bc(uhat, u, q), mu> = 0
 *
 *     fhat = F(uhat, q).n + tau (u - uhat)
 *
 * fhat is the numerical flux with the stabilisation tau. A boundary's kernel gives the boundary
 * condition bc and its own fhat. Further terms are the GCL source (hdg/geometry.h), the absorbing
 * layer (hdg/absorber.h) and the coupling terms (hdg/coupling.h); hdg/time_terms.h has the time
 * derivative of a march. Each component of the unknowns and equations is divided by its scale. */
#pragma once

#include "hdg/problem.h"

/* The rows of a fixed instant are zero. With oversampling, only the part that problem_filter keeps
 * is left. */
void problem_residual(const Problem *problem, const double state[], double residual[]);

/* The residual with fhat - bc in place of fhat in the element equations on a boundary. This makes
 * the elements feel the prescribed values even where the traces do not yet fit them. */
void problem_lifted_residual(const Problem *problem, const double state[], double residual[]);
