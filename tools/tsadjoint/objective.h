/* Objective and constraint functions: expressions of means, amplitudes, phases, geometric
 * quantities and design variables. */
#pragma once

#include "geometric_quantity.h"
#include "output/quantity.h"

#include <stdio.h>

typedef enum {
    TERM_MEAN,
    TERM_AMPLITUDE,
    TERM_PHASE,
    TERM_GEOMETRIC,
    TERM_VARIABLE
} ObjectiveTermKind;

typedef struct {
    const char *text;
    ObjectiveTermKind kind;
    Quantity quantity; /* of a mean, an amplitude or a phase */
    int index;         /* in the quantity's spectrum, or among the design variables */
    GeometricQuantity geometric;
} ObjectiveTerm;

/* An objective serves every case that differs from the one it was parsed for only in the values
 * of the design variables. */
typedef struct {
    const char *text;
    int count; /* of terms */
    ObjectiveTerm *terms;
    Formula *formula;
} Objective;

Status objective_parse(Pool *pool, const Case *setup, const char *text, Objective *objective,
                       Error *error);

/* Returns the values of the objective's terms, [count]. */
double *objective_terms(Pool *pool, const Objective *objective, const Problem *problem,
                        const double state[]);

/* Fails as unconverged if the value is not finite. */
Status objective_value(const Objective *objective, const Problem *problem, const double state[],
                       double *value, Error *error);

/* Returns the objective's derivatives with respect to its terms, [count]. */
double *objective_term_derivatives(Pool *pool, const Objective *objective, const Problem *problem,
                                   const double state[]);

/* Adds the objective's partial derivatives, given those with respect to its terms. The terms of
 * the flow add to `adjoints`, geometric terms to `nodes_adjoint`, and the variables of shapes to
 * `variables_adjoint`. */
void objective_reverse(const Objective *objective, const double derivatives[],
                       const Problem *problem, const double state[],
                       const AdjointVariables *adjoints, double nodes_adjoint[][3],
                       double variables_adjoint[]);

bool objective_needs_flow(const Objective *objective);

/* Prints the functions that an objective may use, for --help. */
void objective_describe(FILE *stream);
