/* @ */
#pragma once

#include "hdg/problem.h"

/* A matrix between the instants: factor D, plus a shift of its diagonal in each element, plus a
 * matrix for each row. Either of the last may be null. */
typedef struct {
    double factor;
    const double *shifts;
    const double *const *matrices;
} TimeTerms;

/* That matrix for one element. Returns the number of its instants, or 0 if it is all zeros. */
int problem_time_matrix(const Problem *problem, int element, TimeTerms terms, double matrix[]);

/* y += that matrix times M x. The damping of an absorbing layer goes with D, by the same factor. */
void problem_add_time_terms(const Problem *problem, TimeTerms terms, const double x[], double y[]);

/* y += M (factor D' + diag(shift)) x */
void problem_add_time_terms_transposed(const Problem *problem, TimeTerms terms, const double x[],
                                       double y[]);

/* For a stage of a march: y += M (D x - stage_rhs), plus the damping of the absorbing layer. */
void problem_add_stage_terms(const Problem *problem, const double x[], double y[]);
