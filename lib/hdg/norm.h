/* The weighted norm of a residual, which is a root mean square of relative flux imbalances over the
 * elements, faces, components and instants. */
#pragma once

#include "hdg/problem.h"

/* Sets the weights of the norm and the signal rates, once the geometry is known. */
void problem_set_norm_weights(Problem *problem);

/* Whether the equation set takes its scales from the state. The norm is then about the correction
 * that Newton's method has still to make, relative to the size of the state. */
bool problem_norm_is_relative(const Problem *problem);

/* Sets the elements' weights and rates of a relative norm for this state. Any other norm stays as
 * it is. */
void problem_rescale_norm(const Problem *problem, const double state[]);

/* This and the other sums and searches here are taken over all ranks. */
double problem_norm(const Problem *problem, const double residual[]);

/* The unweighted dot product of two consistent vectors. */
double problem_dot(const Problem *problem, const double x[], const double y[]);

/* The fraction of a cell's mass that its residual creates or destroys in unit time. It is local to
 * the rank. */
double problem_mass_imbalance(const Problem *problem, const double residual[], int element);

/* The mesh's number of the element with the largest weighted residual. */
int problem_worst_element(const Problem *problem, const double residual[]);
