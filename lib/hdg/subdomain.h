/* A subdomain problem: a few elements of one blade row, with the traces towards the rest of the
 * mesh held fixed. */
#pragma once

#include "hdg/problem.h"

typedef struct {
    const Problem *whole;
    Problem problem; /* it shares the geometry and the norm's weights of the whole */
    int *indices;    /* [unknowns of an instant]: the index of each in the whole */
} Subdomain;

/* False for a cell on an inlet or outlet, whose trace may be coupled to the rest of its plane. */
bool subdomain_admits(const Space *space, int element);

/* Every rank must call it with its own cells, which may be none. */
Subdomain *subdomain_new(Pool *pool, const Problem *whole, int row, Group elements);

/* Copies the subdomain's entries out of a vector of the whole problem. */
double *subdomain_restrict(Pool *pool, const Subdomain *subdomain, const double vector[]);
/* Overwrites the subdomain's entries in a vector of the whole problem. */
void subdomain_inject(const Subdomain *subdomain, const double own[], double vector[]);
