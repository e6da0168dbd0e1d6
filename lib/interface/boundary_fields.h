/* Gathering a field on all coupled boundaries, [instants][width], from a vector of the problem, and
 * scattering it back.
 *
 * Equations are moments, and fields are modes. So each entry is multiplied by a factor, and by its
 * face's measure to the power 1, 0 or -1. */
#pragma once

#include "interface/conditions.h"

static inline size_t field_length(const InterfaceConditions *interfaces)
{
    return (size_t)interfaces->time_grid->count * interfaces->width;
}

/* Every rank gets the whole field, so the coupling terms need not know of ranks. */
double *field_gather(Pool *pool, const InterfaceConditions *interfaces, double factor, int power,
                     const double vector[]);

/* Adds the field to the vector. */
void field_scatter(const InterfaceConditions *interfaces, double factor, int power,
                   const double field[], double vector[]);
