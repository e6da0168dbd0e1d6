/* Fitting polynomials to the equation of state on the triangles of a table. */
#pragma once

#include "plane.h"

/* The equation's state at a point in or near a triangle. It is NaN where there is no state. */
Properties fit_exact_state(const TableSpec *spec, const Lookup *table, int triangle,
                           const double point[2]);

/* Sets the polynomials of a table that has its triangles. */
void fit_polynomials(Pool *pool, const TableSpec *spec, Lookup *table);
