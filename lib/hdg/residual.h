/* The residual of the coupled problem. The rows of a held instant are zero, and with oversampling
 * only the part that problem_filter keeps is left. */
#pragma once

#include "hdg/local.h"

void problem_residual(const Problem *problem, const double state[], double residual[]);

/* The same, with each boundary's own equations taken into its element's flux. This makes the
 * elements feel given values even where the traces do not fit them. */
void problem_lifted_residual(const Problem *problem, const double state[], double residual[]);

/* A matrix between the instants: factor D, plus a shift of its diagonal in each element, plus a
 * matrix for each row. Either of the last may be null. */
typedef struct {
    double factor;
    const double *shifts;
    const double *const *matrices;
} TimeTerms;

/* y += that matrix times M x. The damping of an absorbing layer goes with D, by the same factor. */
void problem_add_time_terms(const Problem *problem, TimeTerms terms, const double x[], double y[]);

/* That matrix for one element. Returns the number of its instants, or 0 if it is all zeros. */
int problem_time_matrix(const Problem *problem, int element, TimeTerms terms, double matrix[]);

/* Sets y by work that gives each element's interior, and its shares of the traces. */
typedef void Elementwise(Local *local, const void *context, const double x[], double interior[],
                         double shares[]);
void problem_assemble(const Problem *problem, Elementwise *elementwise, const void *context,
                      const double x[], double y[]);

/* The same on some elements, added to y. */
void problem_add_elements(const Problem *problem, const Group *elements, Elementwise *elementwise,
                          const void *context, const double x[], double y[]);

double problem_norm(const Problem *problem, const double residual[]);

/* Over all ranks, as the norm and the searches below are. */
double problem_dot(const Problem *problem, const double x[], const double y[]);

/* The share of an element's mass that its residual makes or loses in unit time. */
double problem_mass_defect(const Problem *problem, const double residual[], int element);

/* The mesh's element with the largest weighted residual. */
int problem_worst_element(const Problem *problem, const double residual[]);

/* Where a search found something; `element` is the mesh's, or NONE if nowhere. */
typedef struct {
    int element, instant;
} Location;

/* The strongest of the ranks' finds, and of those the first. */
Location problem_agree_on(const Problem *problem, Location own, double strength);

/* An element where the model does not allow the change from `before` to `after`. If the two are the
 * same, that is one where the state is not physical. */
Location problem_find_wild_change(const Problem *problem, const double before[],
                                  const double after[]);

/* Sets the error, if the fluid has refused a state since its refusals were last forgotten. */
bool problem_explain_fluid_failure(const Problem *problem, Error *error);
