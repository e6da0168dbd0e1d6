/* The problem of a few elements of one row, whose surroundings stand still. */
#pragma once

#include "hdg/problem.h"

typedef struct {
    const Problem *whole;
    Problem problem; /* it shares the whole's geometry, and its norm is its share of the whole's */
    int *indices;    /* [unknowns of an instant]: where each lies in the whole */
} Subdomain;

/* Inlets and outlets may be tied to the rest of their plane. */
bool subdomain_admits(const Space *space, int element);

/* Each rank gives its own cells, which may be none. */
Subdomain *subdomain_new(Pool *pool, const Problem *whole, int row, Group elements);

double *subdomain_restrict(Pool *pool, const Subdomain *subdomain, const double vector[]);
void subdomain_inject(const Subdomain *subdomain, const double own[], double vector[]);
