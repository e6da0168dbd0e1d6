/* The weighted norm of a residual, which is a root mean square of relative flux imbalances over the
 * elements, faces, components and instants. */
#pragma once

#include "hdg/problem.h"

/* Sets the weights of the norm and the signal rates, once the geometry is known. */
void problem_set_norm_weights(Problem *problem);

double problem_norm(const Problem *problem, const double residual[]);

/* Over all ranks, as the norm and the searches below are. */
double problem_dot(const Problem *problem, const double x[], const double y[]);

/* The share of an element's mass that its residual makes or loses in unit time. */
double problem_mass_defect(const Problem *problem, const double residual[], int element);

/* The mesh's element with the largest weighted residual. */
int problem_worst_element(const Problem *problem, const double residual[]);
