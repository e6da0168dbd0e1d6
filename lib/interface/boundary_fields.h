/* Between a vector of the problem and a field on all seams, [instants][width].
 *
 * Equations are moments, and fields are modes. So each entry is multiplied by a factor, and by a
 * power of its face's measure: 1, 0 or -1. */
#pragma once

#include "interface/conditions.h"

static inline size_t field_length(const InterfaceConditions *interfaces)
{
    return (size_t)interfaces->time_grid->count * interfaces->width;
}

/* Every rank gets the whole field, so the links need not know of ranks. */
double *field_gather(Pool *pool, const InterfaceConditions *interfaces, double factor, int power,
                     const double vector[]);

/* Adds to the vector. */
void field_scatter(const InterfaceConditions *interfaces, double factor, int power,
                   const double field[], double vector[]);
