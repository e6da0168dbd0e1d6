/* Numbers that judge a design: expressions of means, amplitudes, sizes and variables. */
#pragma once

#include "measure.h"
#include "output/quantity.h"

#include <stdio.h>

typedef enum { TERM_MEAN, TERM_AMPLITUDE, TERM_PHASE, TERM_MEASURE, TERM_VARIABLE } OperandKind;

typedef struct {
    const char *text;
    OperandKind kind;
    Quantity quantity;
    int index; /* in the quantity's spectrum, or among the variables */
    Measure measure;
} Operand;

/* It serves every case that differs from its own only in the variables' values. */
typedef struct {
    const char *text;
    int count;
    Operand *terms;
    Formula *formula;
} Objective;

Status objective_parse(Pool *pool, const Case *setup, const char *text, Objective *objective,
                       Error *error);

/* The values of its terms, [count]. */
double *objective_terms(Pool *pool, const Objective *objective, const Problem *problem,
                        const double state[]);

/* Fails as unconverged if it is not finite. */
Status objective_value(const Objective *objective, const Problem *problem, const double state[],
                       double *value, Error *error);

/* With respect to its terms, [count]. */
double *objective_slopes(Pool *pool, const Objective *objective, const Problem *problem,
                         const double state[]);

/* Adds its partial derivatives: through the flow, to the mesh's nodes, and to the variables of
 * shapes. */
void objective_reverse(const Objective *objective, const double slopes[], const Problem *problem,
                       const double state[], const AdjointVariables *pulls, double nodes[][3],
                       double variables[]);

bool objective_needs_flow(const Objective *objective);

void objective_describe(FILE *stream);
