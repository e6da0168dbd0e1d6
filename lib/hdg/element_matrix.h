/* The matrix of one element at one instant, which static condensation takes:
 *
 *     [ A_ee  A_et ]   element equations
 *     [ A_te  A_tt ]   this element's part of its traces' equations
 *
 * The columns are the element's unknowns u and then its traces' unknowns uhat, each by components.
 * In the notation of hdg/residual.h, a trial function changes u or uhat, and with it q by the
 * operator of hdg/geometry.h. If dF, ds, dfhat and dbc are the changes that follow by the chain
 * rule, its column is
 *
 *     element rows   -(dF, grad phi) - (ds, phi) + <dfhat, phi> + the GCL source
 *     trace rows     <dfhat, mu> on an interior side, <dbc, mu> on a boundary
 *
 * The pseudo-time terms are added to A_ee and A_tt. The time derivative D, the absorbing layer and
 * the coupling terms are not included. */
#pragma once

#include "hdg/jacobian.h"

/* One thread's work space. */
typedef struct {
    const Jacobian *jacobian;
    /* The last axis of each array runs over the modes and then the trace modes. */
    double *trial;     /* [points][groups of inputs] */
    double *integrand; /* [rows of reference->test][components] */
    double *rows;      /* [test functions][components] */
} Assembler;

Assembler assembler_new(Pool *pool, const Jacobian *jacobian);

/* Sets the matrix, by rows, and returns the number of rows. */
int assembler_matrix(const Assembler *assembler, int element, int instant, double matrix[]);

/* Adds factor times the mass matrix to the diagonal block of each component. Entry (i, j) is at
 * matrix[i * row + j * column]. */
void problem_add_mass(const Problem *problem, int element, int instant, double factor,
                      double matrix[], size_t row, size_t column);
