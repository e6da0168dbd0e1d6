/* The problem of a few elements of one row, whose surroundings stand still. */
#pragma once

#include "hdg/problem.h"

typedef struct {
    const Problem *whole;
    Problem problem; /* it shares the whole's geometry, and its norm is its share of the whole's */
    int *places;     /* [unknowns of an instant]: where each lies in the whole */
} Excerpt;

/* Inlets and outlets may be tied to the rest of their plane. */
bool excerpt_admits(const Space *space, int element);

/* Each rank gives its own cells, which may be none. */
Excerpt *excerpt_new(Pool *pool, const Problem *whole, int row, Group elements);

double *excerpt_take(Pool *pool, const Excerpt *excerpt, const double vector[]);
void excerpt_put(const Excerpt *excerpt, const double own[], double vector[]);
