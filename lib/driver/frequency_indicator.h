/* Which frequencies a solution lacks. Chaurasia (2014), sections 5.2.1 and 5.3.1. */
#pragma once

#include "io/dataset/dataset.h"

/* For the zones that share a set: those of one blade row, or of all. */
typedef struct {
    int row;                /* or NONE */
    Frequencies candidates; /* rising */
    Groups zones;
    /* [zones][candidates]: the largest amplitude of the residual at any node and in any equation,
     * as a rate of change. A flow's is of its scaled variables. */
    double *values;
    double noise; /* what the solver's own residual would amount to, in those units */
} Indicator;

typedef struct {
    int count;
    Indicator *items;
} Indicators;

/* The frequencies that force a row or reach it from others, and their integer combinations with
 * those of its set, that the set lacks. Combinations of up to three terms are all that a cubic
 * nonlinearity makes. */
Frequencies frequency_candidates(Pool *pool, const Case *setup, int row);

Status indicators_measure(Pool *pool, const Dataset *solution, Indicators *indicators,
                          Error *error);

/* The columns zone, frequency and indicator. */
Table *indicators_table(Pool *pool, const Indicators *indicators);
