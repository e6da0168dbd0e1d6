/* The time derivative (D x I)(M u) of the element equations, and other terms of that form. */
#pragma once

#include "hdg/problem.h"

/* A matrix between the instants: factor D + shifts[element] I + matrices[row]. Either array may be
 * null. */
typedef struct {
    double factor;
    const double *shifts;
    const double *const *matrices;
} TimeTerms;

/* Sets the matrix of `terms` for one element. Returns the number of its instants, or 0 if the
 * matrix is zero. */
int problem_time_matrix(const Problem *problem, int element, TimeTerms terms, double matrix[]);

/* y += (terms x I)(M x). The damping of an absorbing layer goes with D, times the same factor. */
void problem_add_time_terms(const Problem *problem, TimeTerms terms, const double x[], double y[]);

/* The transpose of problem_add_time_terms: y += M (terms' x I) x, and the transposed damping. */
void problem_add_time_terms_transposed(const Problem *problem, TimeTerms terms, const double x[],
                                       double y[]);

/* For a stage of a march: y += M (D x - stage_rhs), plus the damping of the absorbing layer. */
void problem_add_stage_terms(const Problem *problem, const double x[], double y[]);
