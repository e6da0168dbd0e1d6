/* Static condensation: the elimination of each element's interior unknowns.
 *
 * With an element's interior unknowns u and the traces t on its sides, its equations are
 *
 *     [A B] [u]   [f]
 *     [C D] [t] = [g].
 *
 * Eliminating u leaves (D - C A^-1 B) t = g - C A^-1 f. The sum of these Schur complements over the
 * elements is the trace system, which a trace solver solves. Then u = A^-1 (f - B t). */
#pragma once

#include "linear/fronts.h"

/* What the condensations of all matrices with one pattern share. */
typedef struct CondensationPlan CondensationPlan;

const CondensationPlan *condensation_plan_new(Pool *pool, const Pattern *pattern);

typedef struct Condensation Condensation;

Condensation *condensation_new(Pool *pool, const CondensationPlan *plan, Precision precision,
                               bool is_complex, bool is_on_disk);

/* The cost for the pattern with each unknown repeated `copies` times. */
FactorCost condensation_cost(const Pattern *pattern, int copies, Precision precision);

/* Allows calls of condensation_eliminate until the pool ends. Fails as fronts_open does. */
Status condensation_open(Pool *pool, Condensation *condensation, Error *error);

/* Factors one element's A, and gives the caller its Schur complement, whose rows and columns are
 * the element's links. Returns false if A is singular; the caller must free the Schur complement
 * even then. Threads may eliminate different elements at once. */
bool condensation_eliminate(Condensation *condensation, int element, const ElementMatrix *matrix,
                            FrontalMatrix *schur_complement);

/* Turns the traces of a right-hand side into the right-hand side of the trace system, and leaves an
 * intermediate result in the interiors. The imaginary parts of a complex vector follow all its real
 * parts. */
void condensation_reduce(const Condensation *condensation, bool transposed, double vector[]);

/* Completes the solve, once the traces of the reduced vector hold the trace system's solution. */
void condensation_recover(const Condensation *condensation, bool transposed, double vector[]);
