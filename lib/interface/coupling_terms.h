/* The sum of a problem's links, and its transpose. Fields are on all seams, [instants][width]. */
#pragma once

#include "interface/conditions.h"

/* Adds to `equations`. `matrices` are those of the rules, [rules][components][components]. Links
 * from a null field are left out, and so are those without a rule if `only_ruled`. */
void coupling_terms_add(const InterfaceConditions *interfaces, TermSelection selection,
                        const double complex matrices[], bool operators_only,
                        const double *const fields[INTERFACE_FIELDS], double equations[]);

/* Adds to the pulls of the fields that are not null. */
void coupling_terms_add_transposed(const InterfaceConditions *interfaces, TermSelection selection,
                                   const double complex matrices[], const double equations[],
                                   double *const fields[INTERFACE_FIELDS]);

/* A link's factor times its rule's matrix, [components][components]. */
void coupling_term_matrix(const CouplingTerm *term, int components, const double complex matrices[],
                          double complex matrix[]);

/* What an overlap's projection is multiplied by. */
double complex coupling_term_phase_lag(const CouplingTerm *term, const Overlap *overlap);
