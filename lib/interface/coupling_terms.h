/* The sum of the coupling terms for given fields, and its transpose. Fields are on all coupled
 * boundaries, [instants][width]. `matrices` are the values of the characteristic operators,
 * [operators][components][components]. */
#pragma once

#include "interface/conditions.h"

/* Adds to `equations`. Terms that take a null field are left out, and so are terms without an
 * operator if `operators_only`. */
void coupling_terms_add(const InterfaceConditions *interfaces, TermSelection selection,
                        const double complex matrices[], bool operators_only,
                        const double *const fields[INTERFACE_FIELDS], double equations[]);

/* Adds to the adjoints of the fields that are not null. */
void coupling_terms_add_transposed(const InterfaceConditions *interfaces, TermSelection selection,
                                   const double complex matrices[], const double equations[],
                                   double *const fields[INTERFACE_FIELDS]);

/* A term's factor times its operator's matrix, [components][components]. */
void coupling_term_matrix(const CouplingTerm *term, int components, const double complex matrices[],
                          double complex matrix[]);

/* The phase factor exp(-2 pi i wavenumber shift) that multiplies an overlap's projection. */
double complex coupling_term_phase_lag(const CouplingTerm *term, const Overlap *overlap);
